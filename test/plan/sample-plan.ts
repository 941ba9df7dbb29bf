import fc from 'fast-check'
import { buildWorkbookActionPlan, defineModel, formula, type WorkbookOp } from 'sheetplan'

/** A plan with every kind of ref, command and check. */
export function samplePlan(ops: readonly WorkbookOp[] = [{ kind: 'clearFreezePane', sheetName: 'Sheet1' }]) {
  const model = defineModel({
    name: 'sample',
    find: (workbook) => ({
      cell: workbook.findRange({ sheetName: 'P&L', address: 'B2' }),
      inputs: [
        workbook.findName('Rate'),
        workbook.findByLabel({ label: 'Tax', sheetName: 'P&L', column: 2025 }),
      ] as const,
      sales: workbook.findTable({ name: 'Sales', sheetName: 'Data', headers: ['Id', 'Qty'] }),
    }),
    actions: {
      go({ refs: { cell, inputs, sales }, workbook }) {
        const [rate, tax] = inputs
        const open = workbook.findRows({ table: sales, where: { column: 'Status', op: 'eq', value: 'Open' } })
        const share = formula.expr`${open.column('Qty')} * ${tax} / SUM(${formula.wholeColumn(sales.column('Qty'))})`
        workbook.writeValue(cell, '=text')
        workbook.writeFormula(cell, share)
        workbook.writeValues(rate, [[1, null]])
        workbook.writeDate(tax, '2024-01-15')
        workbook.format(cell, { numberFormat: '0%', style: { font: { bold: true }, borders: { top: null } } })
        workbook.clear(cell)
        workbook.appendRows(sales, [{ Qty: 1, Id: 'a' }])
        workbook.deleteRows(open)
        for (const op of ops) workbook.addOp(op)
        workbook.check.exists(sales)
        workbook.check.noFormulaErrors(cell)
        workbook.check.valueEquals(cell, { error: '#N/A' })
        workbook.check.valuesEqual(rate, [[1, null]], { tolerance: 0.5 })
        workbook.check.formulaEquals(cell, share)
        workbook.check.formulasEqual(rate, [['A1', null]])
        workbook.check.compare(cell, 'lte', 5)
        workbook.check.compare(cell, 'eq', rate)
        workbook.check.unchanged(tax)
        workbook.check.rowCount(open, 0)
        workbook.check.custom({ kind: 'mine', message: 'Holds', target: cell, refs: [rate] })
      },
    },
  })
  return buildWorkbookActionPlan(model, 'go', { b: [1, { c: null }], a: 'x' })
}

/** Every member of a JSON value, as its holder and key. */
export function membersIn(value: any): [holder: any, key: string][] {
  if (typeof value !== 'object' || value === null) return []
  return Object.keys(value).flatMap((key): [any, string][] => [[value, key], ...membersIn(value[key])])
}

const oddValues = fc.constantFrom<unknown>(
  null,
  true,
  0,
  -1,
  1.5,
  1e300,
  '',
  ' ',
  'x',
  'A1',
  ' a1 ',
  'range',
  [],
  [[]],
  [1],
  {},
  { kind: 'name' },
)

/** The JSON text with one member replaced, removed, added, or overwritten by another. */
export function mutationsOf(text: string) {
  const count = membersIn(JSON.parse(text)).length
  const place = fc.noBias(fc.nat(count - 1))
  const newKey = fc.constantFrom('extra', '__proto__', 'toString', 'value', 'other', 'rows', 'tolerance')
  return fc
    .tuple(fc.noBias(fc.nat(3)), place, place, fc.oneof(oddValues, fc.jsonValue({ maxDepth: 2 })), newKey)
    .map(([how, i, j, value, extra]) => {
      const data = JSON.parse(text)
      const members = membersIn(data)
      const [[holder, key], [otherHolder, otherKey]] = [members[i]!, members[j]!]
      if (how === 0) holder[key] = value
      else if (how === 1) Reflect.deleteProperty(holder, key)
      else if (how === 2) Object.defineProperty(holder, extra, { value, enumerable: true })
      else holder[key] = structuredClone(otherHolder[otherKey])
      return JSON.stringify(data)
    })
}
