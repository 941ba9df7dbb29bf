import type { WorkbookOp } from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { cellOp, f } from '../edit.js'
import { fixtureFiles, pivotParts, RELATIONSHIPS, xlsx, zipFiles } from '../fixtures.js'
import { all, edit, made, range, refusal } from './helpers.js'
import { extension, otherPart, richWorkbook } from './rich-fixture.js'

const rich = richWorkbook()
const rename = (oldName: string, newName: string): WorkbookOp => ({ kind: 'renameSheet', oldName, newName })
const remove = (name: string): WorkbookOp => ({ kind: 'deleteSheet', name })
const place = (name: string, order: number): WorkbookOp => ({ kind: 'upsertSheet', name, order })

describe('sheets', () => {
  it('renames a sheet in formulas, names and both kinds of chart, but not in text', async () => {
    const { parts, formulas, book } = await edit(rich, rename('S', 'Q1 Data'))
    expect(book.sheetNames).toEqual(['Q1 Data', 'Other', 'Pivot'])
    expect(await formulas('Other!D1:D2')).toEqual(['SUM(Amounts)&" in S!"', "'Q1 Data'!B4"])
    for (const part of ['workbook', 'charts/chart1', 'charts/chartEx1'])
      expect(parts[`xl/${part}.xml`]).toContain("'Q1 Data'!$B$2:$B$4")
    expect(parts['xl/pivotCache/pivotCacheDefinition1.xml']).toContain('sheet="Q1 Data"')
    expect(
      Object.values(parts)
        .join('')
        .match(/(?<!in )\bS!/g),
    ).toBeNull()
  })

  it('deletes a sheet with the parts that only it used, and renumbers the rest', async () => {
    const { parts, workbook, formulas, warnings } = await edit(rich, remove('S'))
    expect(all(workbook, /<definedName (.*?)</)).toEqual([
      'name="Amounts">#REF!',
      'name="_xlnm.Print_Area" localSheetId="0">Other!$A$1:$B$4',
    ])
    expect(workbook).toContain('activeTab="1"')
    expect(Object.keys(parts).filter((name) => /chart|drawing|comment|ctrl/i.test(name))).toEqual([])
    expect(await formulas('Other!D2')).toEqual(['#REF!'])
    expect(warnings).toContain('pivot_source_deleted')
  })

  it('makes another visible sheet active when the active one goes', async () => {
    const { workbook, parts } = await edit(rich, remove('Pivot'))
    expect(workbook).toContain('activeTab="1"')
    expect(Object.keys(parts).filter((name) => name.includes('pivot'))).toEqual([])
  })

  it('loses the tables of a deleted sheet, and narrows 3-D references', async () => {
    const file = await made({
      sheets: { A: [[1]], B: [['x'], [2]], C: [[4]], O: [[f('SUM(B:C!A1:A2)'), f('SUM(T[x])')]] },
      tables: [{ name: 'T', sheetName: 'B', range: 'A1:A2' }],
    })
    const { formulas, values } = await edit(file, remove('B'))
    expect(await formulas('O!A1:B1')).toEqual(["SUM('C'!A1:A2)", 'SUM(#REF!)'])
    expect(await values('O!A1:B1')).toEqual([4, { error: '#REF!' }])
  })

  it('adds and moves sheets, with names and the active tab staying on theirs', async () => {
    const { book, workbook, values } = await edit(rich, [
      place('New', 0),
      cellOp('New', 'A1', f('S!B4')),
      place('S', 9),
    ])
    expect(book.sheetNames).toEqual(['New', 'Other', 'Pivot', 'S'])
    expect(all(workbook, /(?:localSheetId|activeTab)="(\d)"/)).toEqual(['2', '3', '1'])
    expect(await values('New!A1')).toEqual([3])
  })

  it('lets sheets move into and out of a 3-D reference', async () => {
    const file = await made({ sheets: { Jan: [[1]], Feb: [[2]], Mar: [[4]], Apr: [[8]], O: [[f('SUM(Jan:Mar!A1)')]] } })
    expect(await (await edit(file, place('Apr', 1))).values('O!A1')).toEqual([15])
    expect(await (await edit(file, place('Jan', 3))).values('O!A1')).toEqual([6])
  })

  it("keeps the titles in the document's properties in step", async () => {
    const files = fixtureFiles({
      sheets: { A: [], B: [] },
      after: '<definedNames><definedName name="_xlnm.Print_Area" localSheetId="1">B!$A$1</definedName></definedNames>',
    })
    const heading = (text: string, count: number) =>
      `<variant><lpstr>${text}</lpstr></variant><variant><i4>${count}</i4></variant>`
    files['docProps/app.xml'] =
      `<Properties><HeadingPairs><vector size="4">${heading('Blätter', 2)}${heading('Bereiche', 1)}</vector></HeadingPairs>` +
      '<TitlesOfParts><vector size="3"><lpstr>A</lpstr><lpstr>B</lpstr><lpstr>B!Print_Area</lpstr></vector></TitlesOfParts></Properties>'
    files['_rels/.rels'] = String(files['_rels/.rels']).replace(
      '</',
      `<Relationship Id="a" Type="${RELATIONSHIPS}/extended-properties" Target="docProps/app.xml"/></`,
    )
    const titles = async (ops: WorkbookOp[]) =>
      all((await edit(zipFiles(files), ops)).parts['docProps/app.xml'], /<lpstr>(.*?)</)
    expect(await titles([rename('B', 'B 2'), place('N', 1)])).toEqual([
      'Blätter',
      'Bereiche',
      'A',
      'N',
      'B 2',
      "'B 2'!Print_Area",
    ])
    expect(await titles([remove('B')])).toEqual(['Blätter', 'A'])
  })

  it('removes a slicer with its sheet, and does not leave one without its pivot', async () => {
    const pivot = pivotParts('ref="A1:A2" sheet="Data"')
    const cache = otherPart(
      'xl/slicerCaches/cache1.xml',
      'slicerCache',
      '<slicerCacheDefinition name="Slicer_A"><pivotTables><pivotTable tabId="2" name="Totals"/></pivotTables></slicerCacheDefinition>',
    )
    const file = xlsx({
      parts: [pivot.cache, cache],
      after: `<definedNames><definedName name="Slicer_A">#N/A</definedName></definedNames>${pivot.entry}<extLst>${extension('<x14:slicerCaches><x14:slicerCache r:id="rId2"/></x14:slicerCaches>')}</extLst>`,
      sheets: {
        Data: [['Amount'], [1]],
        Pivot: { parts: [pivot.table] },
        Panel: {
          parts: [otherPart('xl/slicers/slicer1.xml', 'slicer', '<slicers><slicer cache="Slicer_A"/></slicers>')],
        },
      },
    })
    expect(await refusal(file, remove('Pivot'))).toContain('the slicer "Slicer_A" on "Panel" filters it')
    expect(Object.entries((await edit(file, remove('Panel'))).parts).join()).not.toMatch(/slicer/i)
  })

  it.each([
    [rename('S', 'other'), 'edit_refused'],
    [rename('S', 'a/b'), 'one of \\ / ?'],
    [place('x'.repeat(32), 0), 'longer than 31'],
    [remove('Othre'), 'Did you mean "Other"?'],
  ])('refuses %j', async (ops, reason) => {
    expect(await refusal(rich, ops)).toContain(reason)
  })

  it('keeps one sheet visible', async () => {
    const files = fixtureFiles({ sheets: { Hidden: [], S: [] } })
    files['xl/workbook.xml'] = String(files['xl/workbook.xml']).replace('sheetId="1"', '$& state="hidden"')
    expect(await refusal(zipFiles(files), remove('S'))).toContain('it is the last visible sheet')
  })

  it('honours a protected structure', async () => {
    const file = xlsx({ sheets: { S: [] }, before: '<workbookProtection lockStructure="1"/>' })
    expect(await refusal(file, place('New', 1))).toMatch(/^protected_cell/)
    expect((await edit(file, place('New', 1), { ignoreProtection: true })).book.sheetNames).toEqual(['S', 'New'])
  })
})

describe('names', () => {
  const define = (name: string, formula: string): WorkbookOp => ({
    kind: 'upsertDefinedName',
    name,
    value: { kind: 'formula', formula },
  })

  it('defines, redefines and deletes a name, and its users are recalculated', async () => {
    const file = await made({ sheets: { S: [[2, 3, f('Rate*10')]] }, names: { Rate: 'S!A1' } })
    expect(await (await edit(file, define('RATE', '=B1'))).values('S!C1')).toEqual([30])
    const { values, workbook } = await edit(file, { kind: 'deleteDefinedName', name: 'rate' })
    expect(await values('S!C1')).toEqual([{ error: '#NAME?' }])
    expect(workbook).not.toContain('definedName')
  })

  it('stores each kind of value', async () => {
    const { workbook } = await edit(await made({ sheets: { S: [] } }), [
      { kind: 'upsertDefinedName', name: 'Text', value: { kind: 'scalar', value: '="a"' } },
      { kind: 'upsertDefinedName', name: 'Cells', value: { kind: 'range-ref', ...range('A1:B2') } },
      define('Newer', 'IFS(S!A1,S!$B1)'),
    ])
    expect(all(workbook, /<definedName .*?>(.*?)</)).toEqual(['"=""a"""', 'S!$A$1:$B$2', '_xlfn.IFS(S!$A$1,S!$B1)'])
  })

  it.each([
    [define('FY24', '1'), 'reads as a cell address'],
    [define('Unit price', '1'), 'a name starts with'],
    [define('t', '1'), 'the table "T" has that name'],
    [define('Rate', 'A1'), 'needs a sheet name'],
    [{ kind: 'deleteDefinedName', name: 'Amount' } as const, 'Did you mean "Amounts"?'],
  ])('refuses %j', async (op, reason) => {
    expect(await refusal(rich, op)).toContain(reason)
  })
})
