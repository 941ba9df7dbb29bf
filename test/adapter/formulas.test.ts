import { find, findName, findTable, formula, readWorkbook } from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { FormulaComparer } from '../../src/adapter/formulas/meaning.js'
import {
  at,
  calculating,
  done,
  embedded,
  f,
  failed,
  formulas,
  memory,
  refused,
  run,
  salesRows,
  salesTable,
  values,
} from './helpers.js'

const table = findTable({ name: 'Sales', headers: ['Id', 'Qty'] })
const [id, status, qty, price, amount] = ['Id', 'Status', 'Qty', 'Price', 'Amount'].map((name) =>
  table.column(name),
) as any[]
const where = (column: string, value: any) => find.rows({ table, where: { column, op: 'eq', value } })
const [rate, side, summary] = [at('In!B1'), at('G2:G4'), at('G1')]
const refs = [
  table,
  rate,
  side,
  summary,
  at('C2:C4'),
  at('In!A3:A5'),
  findName('Rate'),
  find.byLabel({ label: 'Rate' }),
]
const data = { sheets: { S: salesRows, In: [['Rate', 2]] }, names: { Rate: 'In!$B$1' }, tables: [salesTable] }

describe.each(calculating)('a formula written to several cells on %s', (_, open) => {
  it.each<[string, any, any, unknown[]]>([
    ['reads columns in its own row', amount, formula.add(qty, id), [3, 5, 8]],
    ['reads a whole column where a range is taken', amount, formula.divide(qty, formula.sum(qty)), [0.2, 0.3, 0.5]],
    ['keeps nested operands whole', amount, formula.expr`SUMPRODUCT(${qty}*${price})+${id}`, [101, 102, 103]],
    ['tells a criterion from a range', amount, formula.expr`SUMIFS(${qty},${status},${status})`, [7, 3, 7]],
    ['bounds one row with MAX', amount, formula.expr`MAX(${qty}-3,0)`, [0, 0, 2]],
    ['combines one row with AND', amount, formula.expr`IF(AND(${qty}>2,${status}=${'Open'}),1,0)`, [0, 0, 1]],
    ['can be forced either way', amount, formula.sum(formula.sameRow(qty), formula.wholeColumn(id)), [8, 9, 11]],
    ['does not let refs drift', amount, formula.expr`${qty}*${rate}*${refs[6]!}*${refs[7]!}`, [16, 24, 40]],
    ['fills typed references', amount, 'C2*in!$B$1', [4, 6, 10]],
    ['fills from the first data row of a filtered column', where('Id', 3).column('Amount'), 'C2+1', [6]],
    ['lines up ranges of the same height', side, formula.multiply(at('C2:C4'), 2), [4, 6, 10]],
    ['lines up a column with cells on another sheet', at('In!A3:A5'), formula.multiply(qty, 2), [4, 6, 10]],
    ['reads typed structured references', amount, '[@Qty]*Sales[Id]+SUM(Sales[[Qty]:[Price]])', [42, 46, 55]],
    ['sums separate filtered rows', summary, formula.sum(where('Status', 'Open').column('Qty')), [7]],
    ['reads the one match of a filter', amount, formula.add(id, where('Id', 2).column('Qty')), [4, 5, 6]],
    ['looks up in a table', summary, formula.expr`VLOOKUP(3,${table},3,FALSE())`, [5]],
    [
      'leaves tokens in quotes alone',
      summary,
      formula.raw('"Sales[Qty] In!B1"&In!B1', { inputs: [qty, rate] }),
      ['Sales[Qty] In!B12'],
    ],
  ])('%s', async (_, target, expression, expected) => {
    const adapter = await open(data)
    await done(
      run(adapter, refs, (workbook) => [
        workbook.writeFormula(target, expression),
        workbook.check.formulaEquals(target, expression),
      ]),
    )
    expect([await readWorkbook(target, adapter)].flat(2)).toEqual(expected)
  })

  it('fails formulaEquals on the one cell that was overwritten', async () => {
    const adapter = await open(data)
    const check = (workbook: any) => workbook.check.formulaEquals(amount, formula.multiply(qty, price))
    await done(run(adapter, table, check))
    await failed(
      run(adapter, [table, at('E3')], (workbook) => [workbook.writeValue(at('E3'), 30), check(workbook)]),
      'formula_mismatch',
      'S!E3 is no formula',
    )
    await failed(
      run(adapter, table, (workbook) => workbook.check.formulaEquals(amount, formula.multiply(qty, id))),
      'formula_mismatch',
    )
  })
})

describe('formula text', () => {
  const share = formula.expr`${qty}/SUM(${qty})*${rate}`

  it('keeps one relative shape, and structured references where the engine has them', async () => {
    const [withTables, without] = [await embedded(data), await memory(data)]
    for (const adapter of [withTables, without])
      await done(run(adapter, refs, (workbook) => workbook.writeFormula(amount, share)))
    expect(await formulas(withTables, 'E2:E3')).toEqual(['C2/SUM(Sales[Qty])*In!$B$1', 'C3/SUM(Sales[Qty])*In!$B$1'])
    expect(await formulas(without, 'E2:E3')).toEqual(['C2/SUM($C$2:$C$4)*In!$B$1', 'C3/SUM($C$2:$C$4)*In!$B$1'])
  })

  it('is lowered in a low-level op too', async () => {
    const adapter = await memory(data)
    await done(
      run(adapter, {}, (workbook) =>
        workbook.addOp({ kind: 'setCellFormula', sheetName: 'in', address: 'C1', formula: 'SUM(sales[qty])+s!A2' }),
      ),
    )
    expect(await formulas(adapter, 'In!C1')).toEqual(['SUM(S!$C$2:$C$4)+S!A2'])
  })

  it('reads a LET variable whole if it is used as a range', async () => {
    const adapter = await embedded(data)
    await done(
      run(adapter, table, (workbook) =>
        workbook.writeFormula(amount, formula.expr`LET(all,${qty},one,${qty},one/SUM(all))`),
      ),
    )
    expect(await values(adapter, 'E2:E4')).toEqual([[0.2], [0.3], [0.5]])
  })

  it('is refused where a column cannot be read as meant', async () => {
    const adapter = await embedded(data)
    const [long, open] = [at('G2:G9'), where('Status', 'Open').column('Qty')]
    await refused(
      run(adapter, [table, long], (workbook) => workbook.writeFormula(long, formula.add(qty, 1))),
      'invalid_target',
      'does not line up',
    )
    await refused(
      run(adapter, refs, (workbook) => workbook.writeFormula(summary, formula.expr`INDEX(${open},2)`)),
      'invalid_target',
      'separate blocks',
    )
  })

  it('is never restored from a spilled value', async () => {
    const adapter = await embedded({ sheets: { S: [[f('SEQUENCE(3)')]] } })
    const result = await done(run(adapter, at('A2'), (workbook) => workbook.writeValue(at('A2'), 9)))
    expect(result.undo!.ops).toEqual([{ kind: 'clearCell', sheetName: 'S', address: 'A2' }])
  })
})

describe('the meaning of a formula', () => {
  const area = { sheetName: 'S', top: 0, left: 0, bottom: 3, right: 1 }
  const layout = {
    sheetNames: ['S'],
    names: [],
    tables: [{ name: 'T', area, columnNames: ['a', 'b'], headerRow: true, totalsRow: false }],
  }
  const same = (a: string, b: string) =>
    new FormulaComparer(layout).meanTheSame(a, b, { sheetName: 'S', row: 2, column: 1 })

  it.each([
    ["(S!A1)*('s'!$B$1)", 'a1 * b1'],
    ['_xlfn.ifs(TRUE(),1.50,false,-1e3)', 'IFS(TRUE,1.5,FALSE(),-(1000))'],
    ['[@a]+SUM(T[b])', 'A3+SUM(B2:B4)'],
    ['LET(x,1,x+Rate)', 'let(_xlpm.X,1,X+RATE)'],
  ])('is the same for %s and %s', (a, b) => expect(same(a, b)).toBe(true))

  it.each([
    ['(A1+B1)*2', 'A1+B1*2'],
    ['A1-B1', 'B1-A1'],
    ['"a"', '"A"'],
    ['"a b"', '"ab"'],
    ['"1"', '1'],
    ['A1', 'Other!A1'],
    ['SUM(1,2)+3', 'SUM(1)+2'],
    ['{1,2;3,4}', '{1,2,3,4}'],
    ['T[a]', 'A3'],
  ])('differs between %s and %s', (a, b) => expect(same(a, b)).toBe(false))
})
