import { buildWorkbookActionPlan, defineModel, formula, runWorkbookPlan, serializePlan } from 'sheetplan'
import { createWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { externalPartOf } from '../../src/formula/external.js'
import { fromFileFormula, toFileFormula } from '../../src/formula/file/spelling.js'
import { shiftFormula } from '../../src/formula/rewrite.js'
import { scanFormula } from '../../src/formula/scanner.js'
import { quoteSheetName } from '../../src/formula/sheet-names.js'
import { refused, run } from '../adapter/helpers.js'

describe('the scanner', () => {
  it.each([
    ['SUM(A1.:.B2,1:.2)', 'call sign range sign range sign'],
    ["'a b'!Rate*1E5%", 'name sign number sign'],
    ['S!#REF!&#REF!A1&A1#', 'error sign error sign range sign'],
    ['[1]!T[a]&[@b]&"x""y"', 'table sign table sign text'],
    ['LOG10(XFE1) 1x', 'call sign name sign space unknown'],
  ])('cuts up %s', (text, kinds) => {
    expect(scanFormula(text).map(({ kind }) => kind)).toEqual(kinds.split(' '))
  })

  it('moves trim references, and spells them for a file', () => {
    const text = "SUM('U 1'!A:.A,$A$1.:.$B$4,A1.:A3)"
    const shifted = shiftFormula(text, 'U 1', 'U 1', { kind: 'insert', axis: 'column', start: 0, count: 1 })
    expect(shifted).toBe("SUM('U 1'!B:.B,$B$1.:.$C$4,B1.:B3)")
    expect(toFileFormula(text)).toContain("_xlfn._TRO_TRAILING('U 1'!A:A)")
    expect(fromFileFormula(toFileFormula(text))).toBe(text)
  })

  it('says that arguments take commas', () => {
    expect(() => formula.raw('IF(A1>1;{1;2};"b")')).toThrow(/commas, not semicolons/)
  })
})

describe('sheet names that start like R1C1', () => {
  it.each(['R1_Data', 'C2C_Sales', 'RC123Test', 'r', 'RC'])('quotes %s', (name) => {
    expect(quoteSheetName(name)).toBe(`'${name}'`)
  })

  it('keeps their spelling in plans, and quotes them in cells', async () => {
    const model = defineModel({
      name: 'm',
      find: (workbook) => ({
        from: workbook.findRange({ sheetName: 'R1_Data', address: 'A1' }),
        to: workbook.findRange({ sheetName: 'S', address: 'A1:A2' }),
      }),
      actions: { go: ({ refs, workbook }) => workbook.writeFormula(refs.to, formula.expr`${refs.from}+R1_Data!B1`) },
    })
    const plan = buildWorkbookActionPlan(model, 'go')
    expect(serializePlan(plan)).toContain('"R1_Data!A1+R1_Data!B1"')
    const book = await createWorkbook({ sheets: { R1_Data: [[1, 2]], S: [] } })
    await runWorkbookPlan(plan, book.adapter)
    expect(await book.readFormulas('S!A1')).toEqual([["'R1_Data'!$A$1+'R1_Data'!B1"]])
  })
})

describe('the guard on outside references', () => {
  it('tells a sheet of the workbook from a file of that name', () => {
    expect([[], ['DATA.csv']].map((sheets) => externalPartOf("'data.csv'!A1", sheets))).toEqual([
      "'data.csv'",
      undefined,
    ])
  })

  const range = { sheetName: 'S', startAddress: 'A1', endAddress: 'A1' }
  it.each<any>([
    {
      kind: 'setDataValidation',
      validation: { range, rule: { kind: 'list', source: { kind: 'named-range', name: 'WEBSERVICE("u")' } } },
    },
    {
      kind: 'upsertDefinedName',
      name: 'N',
      value: { kind: 'structured-ref', tableName: 'WEBSERVICE("u")&T', columnName: 'a' },
    },
  ])('sees formula text that $kind takes as a name', async (op) => {
    const { adapter } = await createWorkbook({ sheets: { S: [] } })
    await refused(
      run(adapter, {}, (workbook) => workbook.addOp(op)),
      'external_reference',
    )
  })
})
