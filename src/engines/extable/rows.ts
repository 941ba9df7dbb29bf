import type { DriverRestore } from '../../adapter/driver.js'
import { editRefused } from '../shared/writes.js'
import type { ExtableTable } from './types.js'
import { fieldOf } from './values.js'

/** Past this many uncommitted commands, Extable forgets the oldest and never commits them. */
export const QUEUE_LENGTH = 100

export function tooManyCommands(count: number): Error {
  return editRefused(
    `The table would hold ${count} uncommitted changes, and Extable loses those past ${QUEUE_LENGTH}. Commit first, or change less in one run.`,
  )
}

/** A row of the table, or one that has been inserted and is still being filled. */
export interface Row {
  readonly id: string | undefined
  readonly data: object
}

/**
 * Edits rows by their place in the unsorted, unfiltered data. A new row is held back until its cells are known, so
 * that it arrives whole, read-only columns included, as one command.
 */
export class Rows {
  private drafts: { readonly index: number; readonly rows: Record<string, unknown>[] } | undefined
  /** How to reverse each edit of the current batch in direct mode, where `undo` would not tell the server. */
  private reversals: (() => void)[] = []

  constructor(private readonly table: ExtableTable) {}

  list(): Row[] {
    const data = this.table.getData()
    const rows = this.table.getAllRows().map(({ id }, index): Row => ({ id, data: data[index] ?? {} }))
    if (!this.drafts) return rows
    const { index, rows: drafts } = this.drafts
    return [...rows.slice(0, index), ...drafts.map((draft) => ({ id: undefined, data: draft })), ...rows.slice(index)]
  }

  draft(index: number, count: number): void {
    this.flush()
    this.drafts = { index, rows: Array.from({ length: count }, () => ({})) }
  }

  /** `complete` may swap a draft for the row that it stands for. */
  flush(complete: (draft: object, index: number) => object = (draft) => draft): void {
    const { drafts } = this
    this.drafts = undefined
    if (!drafts) return
    const blanks = Object.fromEntries(
      this.table.getSchema().columns.flatMap(({ key, formula }) => (formula ? [] : [[key, null]])),
    )
    for (const [offset, draft] of drafts.rows.entries()) {
      const index = drafts.index + offset
      this.command(() => this.table.insertRow(complete({ ...blanks, ...draft }, index) as never, index))
      this.reversals.push(() => this.table.deleteRow(this.idAt(index)))
    }
  }

  /** By id, since Extable takes a number for a place in the sorted view. */
  set({ id, data }: Row, index: number, key: string, value: unknown): void {
    if (id === undefined) {
      Object.defineProperty(data, key, { value, enumerable: true, writable: true, configurable: true })
      return
    }
    this.command(() => this.table.setCellValue(id, key as never, value as never))
    this.reversals.push(() => this.table.setCellValue(this.idAt(index), key as never, fieldOf(data, key) as never))
  }

  /** Returns the row's stored object, with the fields that no column shows. */
  delete(index: number): object | undefined {
    const row = this.table.getAllRows()[index]
    if (!row) return undefined
    const pending = { ...this.table.getPending().get(row.id) }
    // Undoing a delete loses the row's pending edits. Undoing these repeats of them brings them back.
    for (const [key, value] of Object.entries(pending)) {
      this.command(() => this.table.setCellValue(row.id, key as never, value as never))
    }
    this.command(() => this.table.deleteRow(row.id))
    this.reversals.push(() => this.table.insertRow(row.raw as never, index))
    return { ...row.raw, ...pending }
  }

  /** In commit mode it undoes, so that nothing of a failed run is left to commit. */
  checkpoint(): DriverRestore {
    const reversals: (() => void)[] = (this.reversals = [])
    const before = this.pendingCount()
    return () => {
      this.drafts = undefined
      if (this.pendingCount() === 0) for (const reverse of reversals.toReversed()) reverse()
      for (let left = this.pendingCount() - before; left > 0; left--) this.table.undo()
    }
  }

  pendingCount(): number {
    return this.table.getTableState().pendingCommandCount
  }

  private idAt(index: number): string {
    return this.table.getAllRows()[index]?.id ?? ''
  }

  private command(run: () => unknown): void {
    const count = this.pendingCount() + 1
    if (count > QUEUE_LENGTH) throw tooManyCommands(count)
    run()
  }
}
