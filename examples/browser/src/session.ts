import { runWorkbookPlan, undoWorkbookRun, type WorkbookRunResult } from 'sheetplan'
import { connectAdapter, type WorkbookRemoteAdapter } from 'sheetplan/adapter'
import type { WorkbookInspection } from 'sheetplan/testing'
import { placeOf } from './cells.js'
import type { Proposal } from './proposal.js'
import { WorkbookWorker } from './workbook-worker.js'

const MAX_MEGABYTES = 50
/** A larger workbook is not tested on opening. Each formula is still tested when a change first reaches it. */
const MOST_FORMULAS_TESTED = 50_000

export type Progress = (step: string, fraction?: number) => void

/** One open workbook. */
export class Session {
  readonly runs: WorkbookRunResult[] = []
  #lastSavedRun: WorkbookRunResult | undefined

  private constructor(
    /** The file as it was opened. Only a save that succeeds replaces it. */
    public kept: File,
    readonly worker: WorkbookWorker,
    readonly adapter: WorkbookRemoteAdapter,
    public inspection: WorkbookInspection,
    /** The formulas whose stored results the calculator does not reproduce, in words. */
    readonly doubts: readonly string[],
  ) {}

  static async open(file: File, progress: Progress): Promise<Session> {
    refuseUnfit(file)
    progress('Reading the file…', 0.1)
    const bytes = await file.arrayBuffer()
    const worker = new WorkbookWorker()
    try {
      progress('Opening the workbook…', 0.3)
      await worker.ask('open', bytes)
      const adapter = await connectAdapter(worker.port)
      progress('Finding its inputs…', 0.6)
      const inspection = await worker.ask('inspect')
      progress('Testing its formulas…', 0.8)
      const audit = formulasIn(inspection) <= MOST_FORMULAS_TESTED ? await worker.ask('audit') : undefined
      const doubts = (audit?.mismatches ?? []).map(
        (cell) => `${placeOf(cell)}: ${cell.reason ?? 'It calculates to something other than its stored result.'}`,
      )
      // A copy, since a picked file can no longer be read once it changes on disk.
      return new Session(new File([bytes], file.name, { type: file.type }), worker, adapter, inspection, doubts)
    } catch (error) {
      worker.port.terminate()
      throw error
    }
  }

  get hasUnsavedChanges(): boolean {
    return this.runs.at(-1) !== this.#lastSavedRun
  }

  async apply({ plan, review }: Proposal): Promise<void> {
    this.runs.push(done(await runWorkbookPlan(plan, this.adapter, { fingerprint: review.fingerprint })))
    this.inspection = await this.worker.ask('inspect')
  }

  async undo(): Promise<void> {
    const last = this.runs.at(-1)
    if (!last) return
    done(await undoWorkbookRun(last, this.adapter))
    this.runs.pop()
    this.inspection = await this.worker.ask('inspect')
  }

  async save(): Promise<File> {
    this.kept = new File([await this.worker.ask('save')], this.kept.name, { type: this.kept.type })
    this.#lastSavedRun = this.runs.at(-1)
    return this.kept
  }

  close(): void {
    this.adapter.close()
    this.worker.port.terminate()
  }
}

export function formulasIn({ sheets }: WorkbookInspection): number {
  return sheets.reduce((sum, sheet) => sum + sheet.formulas, 0)
}

function refuseUnfit({ name, size }: File): void {
  if (!/\.xls[xm]$/i.test(name)) {
    throw new Error('It is not an .xlsx or .xlsm workbook. If it is a spreadsheet, save it as .xlsx first.')
  }
  if (size === 0) throw new Error('The file is empty.')
  if (size > MAX_MEGABYTES * 1e6) {
    throw new Error(`It has ${Math.ceil(size / 1e6)} MB, and this page opens up to ${MAX_MEGABYTES} MB.`)
  }
}

function done(result: WorkbookRunResult): WorkbookRunResult {
  if (result.status === 'done') return result
  throw new Error(result.errors.map(({ message }) => message).join(' '))
}
