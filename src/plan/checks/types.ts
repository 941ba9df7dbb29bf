import type { CellValue } from '../../grid/values.js'
import type { WorkbookFormulaOperand } from '../formulas/types.js'
import type { Kind } from '../ops/types.js'
import type { WorkbookCompareOperator, WorkbookRef, WorkbookRefDescription } from '../refs/types.js'

interface Tolerant {
  /** How far apart two numbers may be. Without it they agree at 15 significant digits. */
  readonly tolerance?: number
}

interface ExpectsValue extends Tolerant {
  /** The expected value. */
  readonly value: CellValue
}

interface Compares extends Kind<'compare'>, Tolerant {
  /** How the target must relate to the other side. */
  readonly op: WorkbookCompareOperator
}

/** What a check expects to read back. Its `kind` is the check's. */
export type WorkbookCheckExpectation<Ref = WorkbookRef> =
  | (Kind<'valueEquals'> & ExpectsValue)
  | (Kind<'valuesEqual'> &
      Tolerant & {
        /** The expected values, row by row. */
        readonly values: readonly (readonly CellValue[])[]
      })
  | (Kind<'formulaEquals'> & {
      /** The expected formula, with its inputs as tokens. */
      readonly formula: string
      /** The refs that it reads. */
      readonly inputs: readonly Ref[]
    })
  | (Kind<'formulasEqual'> & {
      /** The expected formulas, row by row; `null` for a cell with none. */
      readonly formulas: readonly (readonly (string | null)[])[]
    })
  | (Compares & ExpectsValue)
  | (Compares & {
      /** The cells to compare with, of the same shape as the target. */
      readonly other: Ref
    })
  | (Kind<'unchanged'> & Tolerant)
  | (Kind<'rowCount'> & {
      /** How many rows must match after the run. */
      readonly count: number
    })

/** An expectation whose refs are plain data. */
export type WorkbookCheckExpectationDescription = WorkbookCheckExpectation<WorkbookRefDescription>

/** A claim about the workbook after a run, and whether it has been proved. */
export interface WorkbookCheckResult<Ref = WorkbookRef> {
  /** `planned` until a run proves or disproves it. */
  readonly status: 'planned' | 'passed' | 'failed'
  /** The helper that made it, or a custom kind. */
  readonly kind: string
  /** The cells that it is about. */
  readonly target?: Ref
  /** Further refs that a custom check reads. */
  readonly refs?: readonly Ref[]
  /** The claim in words. */
  readonly message: string
  /** What must be read back. */
  readonly expectation?: WorkbookCheckExpectation<Ref>
}

/** Options of a check that reads cells back. */
export interface WorkbookReadbackCheckOptions {
  /** The claim in your own words. */
  readonly message?: string
}

/** Options of a check on values. */
export interface WorkbookValueCheckOptions extends WorkbookReadbackCheckOptions, Tolerant {}

/** A check that one of the adapter's verifiers proves. */
export interface WorkbookCustomCheckOptions {
  /** Names the verifier. */
  readonly kind: string
  /** The claim in words. */
  readonly message: string
  /** The cells that it is about. */
  readonly target?: WorkbookRef
  /** Further refs that it reads. */
  readonly refs?: readonly WorkbookRef[]
}

type Check<Rest extends unknown[]> = (target: WorkbookRef, ...rest: Rest) => WorkbookCheckResult

/** Makes checks. */
export interface WorkbookCheckNamespace {
  /** The target resolves; for filtered rows, at least one matches. */
  readonly exists: Check<[]>
  /** No cell of the target holds an error. */
  readonly noFormulaErrors: Check<[]>
  /** The target has this value, which may be an error. */
  readonly valueEquals: Check<[value: CellValue, options?: WorkbookValueCheckOptions]>
  /** The target has these values, row by row. */
  readonly valuesEqual: Check<[rows: readonly (readonly CellValue[])[], options?: WorkbookValueCheckOptions]>
  /** The target has this formula. */
  readonly formulaEquals: Check<[formula: WorkbookFormulaOperand, options?: WorkbookReadbackCheckOptions]>
  /** The target has these formulas, row by row; `null` for a cell with none. */
  readonly formulasEqual: Check<[rows: readonly (readonly (string | null)[])[], options?: WorkbookReadbackCheckOptions]>
  /** Every cell of the target relates so to a value, or to its counterpart in a ref of the same shape. */
  readonly compare: Check<
    [op: WorkbookCompareOperator, other: CellValue | WorkbookRef, options?: WorkbookValueCheckOptions]
  >
  /** The run leaves these values alone. */
  readonly unchanged: Check<[options?: WorkbookValueCheckOptions]>
  /** This many rows match after the run. */
  readonly rowCount: Check<[count: number, options?: WorkbookReadbackCheckOptions]>
  /** A check that one of the adapter's verifiers proves. */
  readonly custom: (options: WorkbookCustomCheckOptions) => WorkbookCheckResult
}
