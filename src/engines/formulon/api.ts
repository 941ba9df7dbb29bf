import type { WorkbookLayout } from '../../adapter/driver.js'
import type { SheetArea } from '../../grid/address.js'
import { cellError, type CellValue } from '../../grid/values.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import type { EngineCell, OpHandlers } from '../shared/engine-driver.js'
import type { FormatCodec } from '../shared/formats.js'
import type { CellWrite } from '../shared/writes.js'
import type { structureOpKinds } from './capabilities.js'

/** What each of Formulon's two APIs gives the driver. The native form of a cell is the code of an error constant. */
export interface FormulonApi {
  readonly changesTables: boolean
  readonly formats: FormatCodec
  readonly handlers: OpHandlers<(typeof structureOpKinds)[number]>
  describe(): WorkbookLayout
  read(area: SheetArea): EngineCell<number>[]
  write(writes: readonly CellWrite<number>[]): void
  vet?(op: WorkbookOp): void
  recalculate(): void
}

const errors = (
  '#NULL! #DIV/0! #VALUE! #REF! #NAME? #NUM! #N/A #GETTING_DATA #SPILL! #CALC! ' +
  '#FIELD! #BLOCKED! #CONNECT! #EXTERNAL! #BUSY! #PYTHON! #UNKNOWN!'
).split(' ')

/** `errorCode` stands in for the value when the cell holds an error. */
export function cellOf(
  row: number,
  column: number,
  content: { readonly value: CellValue } | { readonly errorCode: number },
  formula: string | null | undefined,
  isSpilled: () => boolean,
): EngineCell<number> | undefined {
  const value = 'value' in content ? content.value : cellError(errors[content.errorCode] ?? '#UNKNOWN!')
  if (formula) return { row, column, value: value ?? 0, formula: withoutEquals(formula) }
  if (value === null) return undefined
  if (isSpilled()) return { row, column, value, spilled: true }
  return 'value' in content ? { row, column, value } : { row, column, value, native: content.errorCode }
}

/** Whether formulas read back with their `=` depends on the version. */
export function withoutEquals(formula: string): string {
  return formula.replace(/^=/, '')
}
