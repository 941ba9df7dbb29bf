import type { WorkbookOp } from 'sheetplan'
import { describe, expect, it } from 'vitest'
import type { DataValidation } from '../../../src/plan/ops/types.js'
import { f } from '../edit.js'
import { xlsx } from '../fixtures.js'
import { all, edit, made, range, refusal } from './helpers.js'

const blank = xlsx({ sheets: { S: [] } })
const merge = (area: string): WorkbookOp => ({ kind: 'mergeCells', range: range(area) })

describe('merges', () => {
  it('merges and unmerges', async () => {
    const { sheet } = await edit(blank, [merge('A1:A2'), merge('B1:C1'), { kind: 'unmergeCells', range: range('A2') }])
    expect(sheet).toContain('<mergeCells count="1"><mergeCell ref="B1:C1"/></mergeCells>')
  })

  it('refuses a merge over another, naming it, or over content', async () => {
    const file = xlsx({
      sheets: { S: { rows: [[null, 1, 2]], after: '<mergeCells count="1"><mergeCell ref="A1:A2"/></mergeCells>' } },
    })
    expect(await refusal(file, merge('A2:A3'))).toMatch(/^edit_refused: .*the merge A1:A2/)
    expect(await refusal(file, merge('B1:C1'))).toContain('but C1 has')
  })
})

describe('sizes and hiding', () => {
  const lines = (
    kind: 'updateRowMetadata' | 'updateColumnMetadata',
    start: number,
    count: number,
    size: number | null,
    hidden: boolean | null,
  ) => ({ kind, sheetName: 'S', start, count, size, hidden }) as const

  it('hides rows from SUBTOTAL', async () => {
    const file = await made({ sheets: { S: [[1], [2], [f('SUBTOTAL(109,A1:A2)')]] } })
    const { sheet, values } = await edit(file, lines('updateRowMetadata', 1, 1, 40, true))
    expect(sheet).toContain('<row r="2" ht="30" customHeight="1" hidden="1">')
    expect(await values('S!A3')).toEqual([1])
  })

  it('cuts the entries of columns, and drops those that say nothing', async () => {
    const { sheet } = await edit(blank, [
      lines('updateColumnMetadata', 0, 4, 140, null),
      lines('updateColumnMetadata', 1, 1, null, null),
      lines('updateColumnMetadata', 3, 2, null, true),
    ])
    expect(
      all(sheet, /<col (.*?)\/>/).map((col) =>
        all(col, /(?:min|max|width|hidden)="(.*?)"/)
          .sort()
          .join(),
      ),
    ).toEqual(['1,1,20', '20,3,3', '1,4,4,9.140625', '1,5,5,9.140625'])
  })

  it('refuses a size that Excel does not take', async () => {
    expect(await refusal(blank, lines('updateRowMetadata', 0, 1, 600, null))).toContain('the most is 546')
  })
})

describe('frozen panes', () => {
  it('freezes and thaws', async () => {
    const frozen = await edit(blank, { kind: 'setFreezePane', sheetName: 'S', rows: 2, cols: 1 })
    expect(frozen.sheet).toContain(
      '<pane xSplit="1" ySplit="2" topLeftCell="B3" activePane="bottomRight" state="frozen"/>',
    )
    expect((await edit(frozen.bytes, { kind: 'clearFreezePane', sheetName: 'S' })).sheet).not.toContain('pane')
  })
})

describe('validations', () => {
  const validate = (rule: DataValidation['rule'], more: Partial<DataValidation> = {}): WorkbookOp => ({
    kind: 'setDataValidation',
    validation: { range: range('A1:A5'), rule, ...more },
  })

  it.each<[DataValidation['rule'], string[]]>([
    [{ kind: 'list', values: ['a "b"', 2, true] }, ['"a ""b"",2,TRUE"']],
    [{ kind: 'list', source: { kind: 'range-ref', ...range('C1:C3') } }, ['S!$C$1:$C$3']],
    [{ kind: 'list', source: { kind: 'structured-ref', tableName: 'T', columnName: 'Id' } }, ['INDIRECT("T[Id]")']],
    [{ kind: 'checkbox' }, ['"TRUE,FALSE"']],
    [{ kind: 'date', operator: 'between', values: ['2021-08-12', 44500] }, ['44420', '44500']],
    [{ kind: 'time', operator: 'lessThan', values: ['18:00'] }, ['0.75']],
  ])('writes %j', async (rule, formulas) => {
    expect(all((await edit(blank, validate(rule))).sheet, /<formula\d>(.*?)</)).toEqual(formulas)
  })

  it('takes cells out of an older rule, whose formula keeps its meaning', async () => {
    const after =
      '<dataValidations count="1"><dataValidation type="custom" sqref="A1:A9"><formula1>B1=1</formula1></dataValidation></dataValidations>'
    const { sheet } = await edit(xlsx({ sheets: { S: { after } } }), [
      validate({ kind: 'any' }),
      { kind: 'clearDataValidation', sheetName: 'S', range: range('A8') },
    ])
    expect(all(sheet, /(?:sqref="|<formula1>)([^"<]*)/)).toEqual(['A6:A7 A9', 'B6=1', 'A1:A5'])
  })

  it.each([
    [validate({ kind: 'list', values: ['a,b'] }), 'holds a comma'],
    [validate({ kind: 'whole', operator: 'equal', values: ['many'] }), '"many" is no number'],
    [validate({ kind: 'any' }, { promptTitle: 'x'.repeat(33) }), 'promptTitle has 33 characters'],
  ])('refuses %j', async (op, reason) => {
    expect(await refusal(blank, op)).toContain(reason)
  })
})
