import type { WorkbookCapabilities } from '../../plan/capabilities.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import { withOps, type Bench } from './bench.js'
import type { ConformanceSheets } from './types.js'

/** A case as the kit defines it. */
export interface Scenario {
  readonly name: string
  /** The ops without which it is skipped. */
  readonly needs?: readonly WorkbookOp['kind'][]
  readonly needsSpills?: boolean
  /** Its own sheets, in place of the usual workbook. */
  readonly sheets?: ConformanceSheets
  run(bench: Bench): Promise<void>
}

const data = [
  ['Item', 'Qty', 'Price', 'Total', 'Note'],
  ['bolt', 1, 10, null, 'first'],
  ['nut', 2, 20, null, null],
  ['gear', 3, 30, null, 'third'],
  ['cam', 4, 40, null, null],
]

export function usualSheets({ ops }: WorkbookCapabilities): ConformanceSheets {
  return ops.includes('setCellFormula')
    ? {
        Data: data,
        Other: [
          ['Sum', null],
          ['Nuts', null],
          ['Rate', 5],
        ],
      }
    : { Data: data }
}

export const setFormula = (sheetName: string, address: string, formula: string): WorkbookOp => ({
  kind: 'setCellFormula',
  sheetName,
  address,
  formula,
})

export const range = (
  startAddress: string,
  endAddress: string,
): Record<'sheetName' | 'startAddress' | 'endAddress', string> => ({
  sheetName: 'Data',
  startAddress,
  endAddress,
})

/** Gives the usual workbook formulas, a name and formats where the engine has them, so that edits have much to break. */
export async function furnish(bench: Bench): Promise<void> {
  const ops: WorkbookOp[] = [
    ...[2, 3, 4, 5].map((row) => setFormula('Data', `D${row}`, `B${row}*C${row}`)),
    setFormula('Other', 'B1', 'SUM(Data!B2:B5)'),
    setFormula('Other', 'B2', 'Data!B3'),
    setFormula('Data', 'E5', 'Other!B3'),
    { kind: 'upsertDefinedName', name: 'NutPrice', value: { kind: 'cell-ref', sheetName: 'Data', address: 'C3' } },
    { kind: 'setCellFormat', sheetName: 'Data', address: 'C3', format: '0.00' },
    { kind: 'upsertCellStyle', style: { id: 'furnished', font: { italic: true } } },
    { kind: 'setStyleRange', range: range('B3', 'B3'), styleId: 'furnished' },
  ]
  const supported = ops.filter(({ kind }) => bench.has(kind))
  if (supported.length > 0) await bench.run(withOps(supported))
}
