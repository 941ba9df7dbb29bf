import { findTable } from '../../plan/refs/selectors.js'
import { at, withOps } from './bench.js'
import { setFormula, type Scenario } from './fixture.js'

const table = findTable({ sheetName: 'Data', headers: ['Item', 'Qty'] })
const onCells = ['setCellValue', 'clearCell'] as const

/** The commands that the runtime makes out of simpler ops, where the engine has no op of its own for them. */
export const commandCases: readonly Scenario[] = [
  {
    name: 'copyRange copies cells, and shifts their formulas',
    needs: [...onCells, 'setCellFormula'],
    run: (bench) =>
      bench.prove(
        (workbook, use) => workbook.copyRange(use(at('B2:D2')), use(at('B4:D5'))),
        () => bench.expectCells({ B5: 1, C4: 10, D5: [10, 'B5*C5'], 'Other!B1': 5 }),
      ),
  },
  {
    name: 'copySheet gives a sheet that reads itself',
    needs: [...onCells, 'setCellFormula', 'upsertSheet', 'deleteSheet'],
    run: (bench) =>
      bench.prove(
        (workbook, use) => {
          workbook.copySheet('Data', 'Twin')
          workbook.writeValue(use(at('Twin!B2')), 7)
        },
        () => bench.expectCells({ 'Twin!D2': [70, 'B2*C2'], 'Twin!A5': 'cam', D2: 10 }),
      ),
  },
  {
    name: 'appendColumn adds a period with the formulas of the last',
    needs: [...onCells, 'setCellFormula'],
    sheets: {
      Data: [
        ['Item', 'One', 'Two'],
        ['bolt', 1, 2],
        ['twice', 2, 4],
      ],
    },
    async run(bench) {
      await bench.run(withOps([setFormula('Data', 'B3', 'B2*2'), setFormula('Data', 'C3', 'C2*2')]))
      await bench.prove(
        (workbook, use) => {
          workbook.appendColumn(use(findTable({ headers: ['Item', 'One'] })), 'Three')
          workbook.writeValue(use(at('D2')), 5)
        },
        () => bench.expectCells({ D1: 'Three', D3: [10, 'D2*2'] }),
      )
    },
  },
  {
    name: 'replaceRows leaves only the new records',
    needs: onCells,
    run: (bench) =>
      bench.prove(
        (workbook, use) =>
          workbook.replaceRows(use(table), [
            { Item: 'pin', Qty: 8 },
            { Item: 'rod', Qty: 9 },
          ]),
        () => bench.expectCells({ A2: 'pin', B3: 9, C2: null, A4: null }),
      ),
  },
  {
    name: 'upsertRows updates by key and appends the rest',
    needs: onCells,
    run: (bench) =>
      bench.prove(
        (workbook, use) =>
          workbook.upsertRows(
            use(table),
            [
              { Item: 'pin', Qty: 8 },
              { Item: 'nut', Qty: 9 },
            ],
            { key: 'Item' },
          ),
        () => bench.expectCells({ B3: 9, C3: 20, A6: 'pin' }),
      ),
  },
  {
    name: 'sortRows moves whole records',
    needs: onCells,
    run: (bench) =>
      bench.prove(
        (workbook, use) => workbook.sortRows(use(table), [{ column: 'Item', direction: 'desc' }]),
        () => bench.expectCells({ A2: 'nut', C2: 20, A5: 'bolt', E5: 'first', E2: null }),
      ),
  },
]
