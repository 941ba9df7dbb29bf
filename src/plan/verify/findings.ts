import { didYouMean } from '../../grid/matching.js'
import { strayPlaceholder } from '../formulas/tokens.js'
import { RefSet } from '../refs/collect.js'
import { describeRef } from '../refs/describe.js'
import { asRef, isWorkbookRef } from '../refs/shapes.js'
import type { WorkbookRef } from '../refs/types.js'
import { attempt, Mismatch, type ReadContext, type Shape } from '../shapes/shape.js'
import type { WorkbookPlanIssue, WorkbookPlanIssueCode } from './issues.js'

/** A hint compares with every found ref, so only the first few issues get one. */
const hintedIssues = 10

/** Gathers the issues of one plan, and makes the tests that its parts have in common. */
export class Findings {
  readonly issues: WorkbookPlanIssue[] = []
  readonly found = new RefSet()
  readonly #selectors = new Map<string, string | undefined>()
  readonly #context: ReadContext | undefined

  /** Without a context, the plan is known to be well formed. */
  constructor(context: ReadContext | undefined) {
    this.#context = context
  }

  add(code: WorkbookPlanIssueCode, path: string, message: string, ref?: WorkbookRef): void {
    this.issues.push({ code, message, path, ...(ref && { ref: describeRef(ref) }) })
  }

  /** Why the value does not fit the shape, if it does not. */
  mismatch(shape: Shape<unknown>, value: unknown): Mismatch | undefined {
    const result = this.#context && attempt(shape, value, this.#context)
    return result instanceof Mismatch ? result : undefined
  }

  /** Reports a value that does not fit, at `path`. The message names the exact field. */
  requireShape(code: WorkbookPlanIssueCode, path: string, shape: Shape<unknown>, value: unknown): boolean {
    const mismatch = this.mismatch(shape, value)
    if (mismatch) this.add(code, path, mismatch.describe(path))
    return !mismatch
  }

  /** Whether its id stands for the selector that it first came with. A run reads each id once. */
  keepsMeaning(ref: WorkbookRef): boolean {
    if (!this.#context) return true
    const [key, selector] = [`${ref.kind} ${ref.id}`, asRef(ref)?.id]
    if (!this.#selectors.has(key)) this.#selectors.set(key, selector)
    return this.#selectors.get(key) === selector
  }

  requireResolved(code: WorkbookPlanIssueCode, path: string, ref: unknown): void {
    if (!isWorkbookRef(ref)) this.add(code, path, `${path} is not a ref.`)
    else if (!this.keepsMeaning(ref)) this.add(code, path, `${path} has the id of another selector.`, ref)
    else if (!this.#isResolved(ref)) {
      const labels = this.issues.length < hintedIssues ? this.found.values.map(({ label }) => label) : []
      const hint = didYouMean(
        ref.label,
        labels.filter((label) => label !== ref.label),
      )
      this.add(code, path, `${path} is ${ref.label}, which the model's find did not return.${hint}`, ref)
    }
  }

  requireAllResolved(code: WorkbookPlanIssueCode, path: string, refs: unknown): void {
    if (Array.isArray(refs)) refs.forEach((ref, i) => this.requireResolved(code, `${path}[${i}]`, ref))
  }

  requireDeclaredInputs(
    code: WorkbookPlanIssueCode,
    path: string,
    formula: string,
    inputs: readonly WorkbookRef[],
  ): void {
    const stray = strayPlaceholder(formula, inputs)
    if (stray) this.add(code, path, `${path} holds ${stray}, which stands for a ref that is not among its inputs.`)
  }

  /** Found itself, or derived from a table that was. */
  #isResolved(ref: WorkbookRef): boolean {
    if (this.found.has(ref)) return true
    if (ref.kind === 'rows') return !!ref.table && this.found.has(ref.table)
    return ref.kind === 'column' && this.found.has(ref.table) && (!ref.rows || this.#isResolved(ref.rows))
  }
}
