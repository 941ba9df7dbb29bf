import type { MaybePromise, WorkbookDriver } from '../../adapter/driver.js'
import type { LiteralInput } from '../../grid/values.js'
import type { WorkbookCapabilities } from '../../plan/capabilities.js'
import type { WorkbookRunAdapter } from '../../run/adapter-types.js'

/** Rows of constants by sheet name, in order. Their text is plain words, which need no escaping. */
export type ConformanceSheets = Readonly<Record<string, readonly (readonly LiteralInput[])[]>>

/** A fresh workbook for one case. Give `driver`, or an `adapter` that `createRunAdapter` made. */
export interface ConformanceWorkbook {
  /** The driver under test. */
  readonly driver?: WorkbookDriver
  /** An adapter over the driver under test. */
  readonly adapter?: WorkbookRunAdapter
  /** The engine's own state as JSON data. Needed for ops whose effect a driver cannot read, such as a merge. */
  snapshot?(): MaybePromise<unknown>
  /** Frees the engine. */
  close?(): MaybePromise<void>
}

/** An engine to put through the conformance kit. */
export interface ConformanceTarget {
  /** What its driver declares. An engine without formulas only ever gets one sheet, with headers in its first row. */
  readonly capabilities: WorkbookCapabilities
  /** Makes a workbook that holds exactly these sheets. */
  create(sheets: ConformanceSheets): MaybePromise<ConformanceWorkbook>
}

/** One case of the kit. */
export interface ConformanceCase {
  /** What it shows. */
  readonly name: string
  /** Rejects if the case fails. Resolves to the reason if it is skipped, and to nothing if it passes. */
  run(): Promise<string | undefined>
}

/** A case that did not pass. */
export interface ConformanceFinding {
  /** The case's name. */
  readonly name: string
  /** What went wrong, or which capability is missing. */
  readonly reason: string
}

/** The outcome of the whole kit. */
export interface ConformanceReport {
  /** `failed` if any case failed. */
  readonly status: 'passed' | 'failed'
  /** The names of the cases that passed. */
  readonly passed: readonly string[]
  /** The cases that failed. */
  readonly failed: readonly ConformanceFinding[]
  /** The cases that need something that the engine lacks. */
  readonly skipped: readonly ConformanceFinding[]
}
