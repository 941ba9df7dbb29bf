import { quoteSheetName } from '../../formula/sheet-names.js'
import { formula } from '../../plan/formulas/formula.js'
import { findRows, findTable } from '../../plan/refs/selectors.js'
import { previewWorkbookPlan, runWorkbookPlan } from '../../run/run-plan.js'
import { at, expectEqual, expectSame, planOf, withOps } from './bench.js'
import { range, setFormula, type Scenario } from './fixture.js'

const sheetName = 'Data'
const parts = findTable({ headers: ['Item', 'Qty'] })
const whereQty = (op: 'gt' | 'eq', value: number): ReturnType<typeof findRows> =>
  findRows({ table: parts, where: { column: 'Qty', op, value } })

const sheetNameCases = ['P&L 2024', "Bob's", 'Größe', 'A1', 'a.b', 'toString'].flatMap((name): Scenario[] => {
  const cell = (address: string): string => `${quoteSheetName(name)}!${address}`
  const rows = [
    ['Key', 'Value'],
    ['a', 1],
  ]
  return [
    {
      name: `a sheet named ${name} is written`,
      needs: ['setCellValue'],
      sheets: { [name]: rows },
      run: (bench) =>
        bench.prove(
          (workbook, use) => workbook.writeValue(use(at(cell('B2'))), 2),
          () => bench.expectCells({ [cell('B2')]: 2 }),
        ),
    },
    {
      name: `a formula refers to a sheet named ${name}`,
      needs: ['setCellFormula'],
      sheets: { Data: rows, [name]: rows },
      run: (bench) =>
        bench.prove(
          (workbook, use) => workbook.writeFormula(use(at('B2')), formula.add(use(at(cell('B2'))), 1)),
          () => bench.expectCells({ B2: 2 }),
          { mayRefuse: true },
        ),
    },
  ]
})

const headers = ['Unit Price', 'Größe', "Bob's [#1]", '__proto__']
const awkward = { Data: [headers, [2, 3, 4, null], [5, 6, 7, null]] }
const awkwardTable = findTable({ headers })

const columnNameCases = [false, true].map((isDeclared): Scenario => ({
  name: `formulas use the awkward column names of ${isDeclared ? 'a declared table' : 'a header row'}`,
  needs: isDeclared ? ['setCellFormula', 'upsertTable'] : ['setCellFormula'],
  sheets: awkward,
  async run(bench) {
    const record = { name: 'Odd', ...range('A1', 'D3'), columnNames: headers, headerRow: true, totalsRow: false }
    if (isDeclared) await bench.run(withOps([{ kind: 'upsertTable', table: record }]))
    const table = isDeclared ? findTable({ name: 'Odd' }) : awkwardTable
    await bench.prove(
      (workbook, use) => {
        const column = (name: string): ReturnType<typeof table.column> => use(table.column(name))
        const sum = formula.expr`${column('Unit Price')}*${column('Größe')}+SUM(${column("Bob's [#1]")})`
        workbook.writeFormula(column('__proto__'), sum)
        workbook.check.formulaEquals(column('__proto__'), sum)
      },
      () => bench.expectCells({ D2: 17, D3: 41 }),
    )
  },
}))

export const planCases: readonly Scenario[] = [
  ...sheetNameCases,
  ...columnNameCases,
  {
    name: 'values go to columns with awkward names',
    needs: ['setCellValue'],
    sheets: awkward,
    run: (bench) =>
      bench.prove(
        (workbook, use) => headers.forEach((name, i) => workbook.writeValue(use(awkwardTable.column(name)), i + 10)),
        () => bench.expectCells({ A2: 10, B3: 11, C2: 12, D3: 13 }),
      ),
  },
  {
    name: 'a block of values is written',
    needs: ['setCellValue'],
    run: (bench) =>
      bench.prove(
        (workbook, use) =>
          workbook.writeValues(use(at('A2:C3')), [
            ['pin', 5, null],
            ['=x', 6, 0.5],
          ]),
        () => bench.expectCells({ A2: 'pin', B2: 5, C2: null, A3: ['=x', null], C3: 0.5, A4: 'gear' }),
        { mayRefuse: true },
      ),
  },
  {
    name: 'the last of two writes to a cell stays',
    needs: ['setCellValue'],
    run: (bench) =>
      bench.prove(
        (workbook, use) => [8, 9].forEach((value) => workbook.writeValue(use(at('B2')), value)),
        () => bench.expectCells({ B2: 9 }),
      ),
  },
  {
    name: 'a date is written as its serial number',
    needs: ['setCellValue'],
    run: (bench) =>
      bench.prove(
        (workbook, use) => workbook.writeDate(use(at('E3')), '2021-08-12'),
        () => bench.expectCells({ E3: 44420 }),
      ),
  },
  {
    name: 'filtered rows are written',
    needs: ['setCellValue'],
    run: (bench) =>
      bench.prove(
        (workbook, use) => workbook.writeValue(use(whereQty('gt', 2).column('Price')), 1),
        () => bench.expectCells({ C3: 20, C4: 1, C5: 1 }),
      ),
  },
  {
    name: 'rows are appended to a table',
    needs: ['setCellValue'],
    run: (bench) =>
      bench.prove(
        (workbook, use) =>
          workbook.appendRows(use(parts), [
            { Item: 'pin', Qty: 5 },
            { Item: 'rod', Qty: 6 },
          ]),
        () => bench.expectCells({ A5: 'cam', A6: 'pin', B7: 6, A8: null }),
      ),
  },
  {
    name: 'filtered rows are deleted',
    needs: ['deleteRows'],
    run: (bench) =>
      bench.prove(
        (workbook, use) => workbook.deleteRows(use(whereQty('eq', 3))),
        () => bench.expectCells({ A3: 'nut', A4: 'cam', A5: null }),
      ),
  },
  {
    name: 'row edits and cell edits mix in one run',
    needs: ['deleteRows', 'insertRows', 'setCellValue'],
    run: (bench) =>
      bench.prove(
        withOps([
          { kind: 'setCellValue', sheetName, address: 'B4', value: 30 },
          { kind: 'deleteRows', sheetName, start: 1, count: 1 },
          { kind: 'setCellValue', sheetName, address: 'B2', value: 20 },
          { kind: 'insertRows', sheetName, start: 2, count: 1 },
          { kind: 'setCellValue', sheetName, address: 'B3', value: 25 },
          { kind: 'setCellValue', sheetName, address: 'B5', value: 40 },
        ]),
        () =>
          bench.expectCells({
            A2: 'nut',
            B2: 20,
            B3: 25,
            B4: 30,
            B5: 40,
            ...(bench.has('setCellFormula') && { 'Other!B1': 115, D5: 1600 }),
          }),
      ),
  },
  {
    name: 'formulas still react after a rollback and an undo',
    needs: ['deleteRows', 'setCellFormula'],
    async run(bench) {
      const ops = [{ kind: 'deleteRows', sheetName, start: 2, count: 1 } as const, setFormula(sheetName, 'D2', '1')]
      await bench.prove(withOps(ops), () => bench.expectCells({ D2: 1 }))
      await bench.run((workbook, use) => workbook.writeValue(use(at('B2:B3')), 7))
      await bench.expectCells({ D2: 70, D3: 140, 'Other!B1': 21, 'Other!B2': 7 })
    },
  },
  {
    name: 'a preview lists the change and leaves the workbook as it was',
    needs: ['setCellValue'],
    async run(bench) {
      const before = await bench.state()
      const { cells } = await previewWorkbookPlan(
        planOf((workbook, use) => workbook.writeValue(use(at('C4')), 31)),
        bench.adapter,
      )
      const change = cells.find(({ address }) => address === 'C4')
      expectEqual('The preview of C4', [change?.before, change?.after], [30, 31])
      expectSame('a preview', before, await bench.state())
    },
  },
  {
    name: 'a write to a missing sheet is refused before any other write',
    needs: ['setCellValue'],
    async run(bench) {
      const before = await bench.state()
      const plan = planOf((workbook, use) =>
        ['B2', 'Missing!A1'].forEach((place) => workbook.writeValue(use(at(place)), 0)),
      )
      expectEqual('The status', (await runWorkbookPlan(plan, bench.adapter)).status, 'failed')
      expectSame('a refused run', before, await bench.state())
    },
  },
]
