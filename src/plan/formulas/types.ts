import type { WorkbookColumnRef, WorkbookRef } from '../refs/types.js'

/** Formula text together with the refs that it reads. */
export interface WorkbookFormulaExpression {
  /** Marks an expression. */
  readonly kind: 'formula'
  /** The text, without a leading `=`. Each input appears in it as its token. */
  readonly source: string
  /** The refs that it reads, in order of first use. */
  readonly inputs: readonly WorkbookRef[]
}

/** A part of a formula. A string is formula source, not text: quote text with `formula.text`. */
export type WorkbookFormulaOperand = WorkbookFormulaExpression | WorkbookRef | number | boolean | string

/** Options of `formula.raw`. */
export interface WorkbookRawFormulaOptions {
  /** The refs that the source reads. */
  readonly inputs?: readonly WorkbookRef[]
  /** How deeply it may nest; 128 by default. */
  readonly maxFormulaDepth?: number
}

type Arithmetic = (left: WorkbookFormulaOperand, right: WorkbookFormulaOperand) => WorkbookFormulaExpression

/** Builds formulas out of refs. */
export interface WorkbookFormulaNamespace {
  /** An expression from formula text, which must parse. */
  readonly raw: (source: string, options?: WorkbookRawFormulaOptions) => WorkbookFormulaExpression
  /** A tagged template in which refs become inputs and strings become quoted text. */
  readonly expr: (parts: TemplateStringsArray, ...values: WorkbookFormulaOperand[]) => WorkbookFormulaExpression
  /** The text of an operand. */
  readonly source: (operand: WorkbookFormulaOperand) => string
  /** The refs that an operand reads. */
  readonly inputs: (operand: WorkbookFormulaOperand) => readonly WorkbookRef[]
  /** A ref as an expression. */
  readonly ref: (ref: WorkbookRef) => WorkbookFormulaExpression
  /** A column read in the formula's own row, even where a function takes a range. */
  readonly sameRow: (column: WorkbookColumnRef) => WorkbookFormulaExpression
  /** A column read whole, even where one value would do. */
  readonly wholeColumn: (column: WorkbookColumnRef) => WorkbookFormulaExpression
  /** Text in quotes. */
  readonly text: (text: string) => WorkbookFormulaExpression
  /** A function call. */
  readonly call: (name: string, args: readonly WorkbookFormulaOperand[]) => WorkbookFormulaExpression
  /** `(left)+(right)`. */
  readonly add: Arithmetic
  /** `(left)-(right)`. */
  readonly subtract: Arithmetic
  /** `(left)*(right)`. */
  readonly multiply: Arithmetic
  /** `(left)/(right)`. */
  readonly divide: Arithmetic
  /** `SUM(...args)`. */
  readonly sum: (...args: WorkbookFormulaOperand[]) => WorkbookFormulaExpression
}
