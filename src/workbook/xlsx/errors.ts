import { SheetplanError } from '../../grid/errors.js'

/** `fault` follows "The workbook is damaged: ". */
export function damaged(fault: string, cause?: unknown): SheetplanError {
  return new SheetplanError('damaged_workbook', `The workbook is damaged: ${fault}.`, { cause })
}
