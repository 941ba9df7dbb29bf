import type { CellValue, DateInput } from '../../grid/values.js'
import type { WorkbookFormulaOperand } from '../formulas/types.js'
import type { Kind } from '../ops/types.js'
import type { WorkbookCompareOperator, WorkbookRef, WorkbookRefDescription } from '../refs/types.js'

interface Tolerant {
  /** How far apart two numbers may be. Without it they agree at 15 significant digits. */
  readonly tolerance?: number
}

interface ExpectsValue extends Tolerant {
  /** The expected value. */
  readonly value: CellValue | DateInput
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
        readonly values: readonly (readonly (CellValue | DateInput)[])[]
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
  /** Once it has passed: the value that was read, or the first five rows and columns of a block. */
  readonly proof?: CellValue | readonly (readonly CellValue[])[]
}

/** Options of a check that reads cells back. */
export interface WorkbookReadbackCheckOptions {
  /** The claim in your own words. */
  readonly message?: string
}

/** Options of a check on values. */
export interface WorkbookValueCheckOptions extends WorkbookReadbackCheckOptions, Tolerant {}

/** A check that one of the adapter's verifiers proves. */
export interface WorkbookCustomCheckOptions<Text = never> {
  /** Names the verifier. */
  readonly kind: string
  /** The claim in words. */
  readonly message: string
  /** The cells that it is about. */
  readonly target?: WorkbookRef | Text
  /** Further refs that it reads. */
  readonly refs?: readonly (WorkbookRef | Text)[]
}

type Check<Text, Rest extends unknown[]> = (target: WorkbookRef | Text, ...rest: Rest) => WorkbookCheckResult

/** Makes checks. `Text` is `string` where they take targets. */
export interface WorkbookCheckNamespace<Text = never> {
  /** The target resolves; for filtered rows, at least one matches. */
  readonly exists: Check<Text, []>
  /** No cell of the target holds an error. */
  readonly noFormulaErrors: Check<Text, []>
  /** The target has this value, which may be an error. */
  readonly valueEquals: Check<Text, [value: CellValue | DateInput, options?: WorkbookValueCheckOptions]>
  /** The target has these values, row by row. */
  readonly valuesEqual: Check<
    Text,
    [rows: readonly (readonly (CellValue | DateInput)[])[], options?: WorkbookValueCheckOptions]
  >
  /** The target has this formula. */
  readonly formulaEquals: Check<Text, [formula: WorkbookFormulaOperand, options?: WorkbookReadbackCheckOptions]>
  /** The target has these formulas, row by row; `null` for a cell with none. */
  readonly formulasEqual: Check<
    Text,
    [rows: readonly (readonly (string | null)[])[], options?: WorkbookReadbackCheckOptions]
  >
  /** Every cell of the target relates so to a value, or to its counterpart in a ref of the same shape. */
  readonly compare: Check<
    Text,
    [op: WorkbookCompareOperator, other: CellValue | DateInput | WorkbookRef, options?: WorkbookValueCheckOptions]
  >
  /** The run leaves these values alone. */
  readonly unchanged: Check<Text, [options?: WorkbookValueCheckOptions]>
  /** This many rows match after the run. */
  readonly rowCount: Check<Text, [count: number, options?: WorkbookReadbackCheckOptions]>
  /** A check that one of the adapter's verifiers proves. */
  readonly custom: (options: WorkbookCustomCheckOptions<Text>) => WorkbookCheckResult
}
