import fc from 'fast-check'
import { findRows, findTable, runWorkbookPlan, undoWorkbookRun, type WorkbookOp } from 'sheetplan'
import { compareEngines } from 'sheetplan/testing'
import { expect } from 'vitest'
import { at, Bench, planOf, withOps, type Edit } from '../../src/testing/conformance/bench.js'
import type { Target } from './targets.js'

const small = fc.integer({ min: 1, max: 9 })
const row = fc.integer({ min: 2, max: 7 })
const input = fc.tuple(fc.constantFrom('B', 'C', '$B$', 'C$'), row).map((parts) => parts.join(''))
const operators = (...signs: string[]) => fc.constantFrom(...signs)

/** Formulas read only the columns B and C, which hold numbers, so that none is circular. */
const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const inner = tie('expression')
  const atom = fc.oneof(
    small.map(String),
    input,
    fc.constantFrom('1.5', '2E-1', '50%', 'SUM(B2:B5)', 'MAX(B3:C6)', 'COUNT(C2:C7)'),
  )
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthSize: 'large' },
      atom,
      fc.tuple(inner, operators('+', '-', '*'), inner).map((parts) => parts.join('')),
      fc.tuple(inner, small).map(([left, right]) => `${left}/${right}`),
      fc.tuple(operators('', '-'), atom, operators('^2', '^2^2')).map((parts) => parts.join('')),
      inner.map((text) => `(${text})`),
      inner.map((text) => `-${text}`),
      fc
        .tuple(input, operators('>', '<=', '<>'), small, inner, inner)
        .map(([a, op, b, yes, no]) => `IF(${a}${op}${b},${yes},0+${no})`),
    ),
  }
})

const text = fc.constantFrom('=1+1', '007', '1/2', 'TRUE', '#N/A', "'x", 'plain', '5%')
const parts = findTable({ headers: ['Item', 'Qty'] })

const edit: fc.Arbitrary<[string, ...any[]]> = fc.oneof(
  fc.tuple(fc.constant('value'), input, fc.oneof(small, fc.constant(0.1), fc.constant(null))),
  fc.tuple(
    fc.constant('value'),
    row.map((n) => `A${n}`),
    text,
  ),
  fc.tuple(
    fc.constant('formula'),
    fc.tuple(fc.constantFrom('D', 'E'), row).map((place) => place.join('')),
    expression,
  ),
  fc.tuple(
    fc.constant('formula'),
    fc.constantFrom('Other!B1', 'Other!B2'),
    fc.constantFrom('SUM(Data!B2:C6)', 'Data!C4*2', 'SUM(Data!D2:D4)'),
  ),
  fc.tuple(
    fc.constant('lines'),
    fc.constantFrom('insertRows', 'deleteRows'),
    fc.integer({ min: 1, max: 6 }),
    fc.integer({ min: 1, max: 2 }),
  ),
  fc.tuple(
    fc.constant('lines'),
    fc.constantFrom('insertColumns', 'deleteColumns'),
    fc.integer({ min: 3, max: 5 }),
    fc.constant(1),
  ),
  fc.tuple(fc.constant('append'), small),
  fc.tuple(fc.constant('deleteWhere'), small),
)

function toEdit(steps: [string, ...any[]][]): Edit {
  return (workbook, use) => {
    for (const [kind, a, b, c] of steps) {
      if (kind === 'value') workbook.writeValue(use(at(a)), b)
      else if (kind === 'formula') workbook.writeFormula(use(at(a)), b)
      else if (kind === 'lines') workbook.addOp({ kind: a, sheetName: 'Data', start: b, count: c })
      else if (kind === 'append') workbook.appendRows(use(parts), [{ Item: 'new', Qty: a }])
      else workbook.deleteRows(use(findRows({ table: parts, where: { column: 'Qty', op: 'eq', value: a } })))
    }
  }
}

const sheets = {
  Data: [['Item', 'Qty', 'Price', 'Total'], ...[1, 2, 3, 4, 5].map((n) => [`part`, n, n * 10, null])],
  Other: [['Sum'], ['One']],
}
const formulas: WorkbookOp[] = [
  ...[2, 3, 4, 5, 6].map(
    (n) => ({ kind: 'setCellFormula', sheetName: 'Data', address: `D${n}`, formula: `B${n}*C${n}` }) as const,
  ),
  { kind: 'setCellFormula', sheetName: 'Other', address: 'B1', formula: 'SUM(Data!B2:B6)' },
]

/** Series of random plans leave both engines alike, and previews and undos leave each as it was. */
export async function expectAlike(
  one: Target,
  other: Target,
  options: fc.Parameters<any>,
  { respells = false, without = /^$/ } = {},
) {
  const stateOf = async (bench: Bench) =>
    new Map(
      [...(await bench.state())].map(([place, text]) => [
        place,
        respells ? text.replace(/ from =.*/s, ' from a formula') : text,
      ]),
    )
  let compared = 0
  const series = fc.array(fc.array(edit, { minLength: 1, maxLength: 5 }), { minLength: 1, maxLength: 3 })
  const property = fc.asyncProperty(series, async (runs) => {
    runs = runs.map((steps) => steps.filter((step) => !without.test(String(step[2]))))
    const benches = [new Bench(await one.create(sheets)), new Bench(await other.create(sheets))]
    const adapters = benches.map(({ adapter }) => adapter)
    for (const bench of benches) await bench.run(withOps(formulas))
    for (const steps of runs) {
      const plan = planOf(toEdit(steps))
      const before = await Promise.all(benches.map(stateOf))
      const { status, cells, engines } = await compareEngines(plan, adapters, { tolerance: 1e-6 })
      expect({ status, cells }, JSON.stringify(engines)).toEqual({ status: 'agree', cells: [] })
      if (engines[0]!.status === 'refused') continue
      compared++
      for (const [i, bench] of benches.entries()) {
        expect(await stateOf(bench)).toEqual(before[i])
        expect(await undoWorkbookRun(await runWorkbookPlan(plan, bench.adapter), bench.adapter)).toMatchObject({
          status: 'done',
        })
        expect(await stateOf(bench)).toEqual(before[i])
        await bench.run(toEdit(steps))
      }
    }
    expect(
      (
        await compareEngines(
          planOf(() => undefined),
          adapters,
          { tolerance: 1e-6 },
        )
      ).cells,
    ).toEqual([])
  })
  await fc.assert(property, options)
  return compared
}
