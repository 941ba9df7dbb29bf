import { describe, expect, it } from 'vitest'
import { checkPackage } from '../../../scripts/corpus/package-check.js'
import { partsOf, zipFiles } from '../fixtures.js'
import { richWorkbook } from './rich-fixture.js'

const sound = richWorkbook()

function damage(part: string, from: string | RegExp, to: string) {
  const parts = partsOf(sound)
  return zipFiles({ ...parts, [part]: parts[part]!.replace(from, to) })
}

describe('the package check', () => {
  const sheet = 'xl/worksheets/sheet1.xml'

  it('finds nothing in a sound file', () => {
    expect(checkPackage(sound)).toEqual([])
  })

  it.each([
    [sheet, '</mergeCells>', '', 'not well-formed'],
    [sheet, /(<mergeCells.*<\/mergeCells>)(.*)(<hyperlinks>)/, '$2$1$3', 'out of order'],
    [sheet, '<mergeCell ', '<mergeCell ref="B5:B6"/><mergeCell ', 'overlapping merges'],
    [sheet, 'dataValidations count="1"', 'dataValidations count="2"', 'miscounts <dataValidations>'],
    [sheet, ' ref="C2:C4"', '', 'no master'],
    [sheet, '<c r="B2"', '<c r="B2" s="9"', 'style out of range'],
    [sheet, '<drawing r:id="rId1"', '<drawing r:id="rId9"', 'missing relationship'],
    ['xl/tables/table1.xml', 'name="Qty"', 'name="Count"', 'header unlike its cell'],
    ['xl/comments1.xml', 'B3', 'B4', 'comments unlike its shapes'],
    ['xl/workbook.xml', 'localSheetId="1"', 'localSheetId="3"', 'localSheetId out of range'],
    ['xl/workbook.xml', 'activeTab="2"', 'activeTab="3"', 'activeTab'],
    ['xl/charts/chart1.xml', 'S!', 'Gone!', 'missing sheet'],
    ['[Content_Types].xml', '/xl/tables/table1', '/xl/tables/table2', 'has no content type'],
  ])('finds a fault in %s: %s', (part, from, to, fault) => {
    const damaged = damage(part, from, to)
    expect(checkPackage(damaged, sound).join()).toContain(fault)
    expect(checkPackage(damaged, damaged)).toEqual([])
  })
})
