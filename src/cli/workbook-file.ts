import { basename } from 'node:path'
import { SheetplanError } from '../grid/errors.js'
import { fileStore } from '../node/file-store.js'
import { openWorkbook } from '../workbook/open.js'
import type { Workbook } from '../workbook/workbook.js'
import { unreadable, unwritable } from './files.js'
import type { WorkbookFlags } from './flags.js'
import { workbookOptionsOf } from './modules.js'
import { during } from './terminal.js'

export interface WorkbookFile {
  readonly book: Workbook
  /** Replaces the file atomically. Throws `file_changed` if it no longer holds what was opened. */
  readonly replace: (bytes: Uint8Array) => Promise<void>
}

export async function openWorkbookFile(path: string, flags: WorkbookFlags): Promise<WorkbookFile> {
  const options = await workbookOptionsOf(flags)
  const store = fileStore(path)
  return during(`Opening ${basename(path)}`, async () => {
    const { bytes, version } = await Promise.resolve(store.load()).catch((thrown: unknown) => {
      throw unreadable(path, thrown)
    })
    const book = await openWorkbook(bytes, options).catch((thrown: unknown) => {
      throw thrown instanceof SheetplanError ? new SheetplanError(thrown.code, `${path}: ${thrown.message}`) : thrown
    })
    const replace = async (saved: Uint8Array): Promise<void> => {
      const next = await Promise.resolve(store.save(saved, version)).catch((thrown: unknown) => {
        throw unwritable(path, thrown)
      })
      if (next === undefined) throw fileChanged(path)
    }
    return { book, replace }
  })
}

export function fileChanged(path: string): SheetplanError {
  return new SheetplanError(
    'file_changed',
    `${path} changed while the plan ran, and was not overwritten. Run it again.`,
  )
}
