import type { WorkbookOp } from './ops/types.js'

/** What an engine can do, as plain data. */
export interface WorkbookCapabilities {
  /** The engine's short name, such as `hyperformula`. */
  readonly engine: string
  /** The ops that its driver applies correctly and restores exactly. */
  readonly ops: readonly WorkbookOp['kind'][]
  /** Its formula functions, in upper case. `null` when they are not known, so that none can be ruled out. */
  readonly functions: readonly string[] | null
  /** Whether it calculates `Sales[Amount]`. Without this, such references are written as A1 ranges. */
  readonly structuredReferences: boolean
  /** Whether an array result spills into neighbouring cells. */
  readonly spills: boolean
}
