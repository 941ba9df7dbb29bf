import { formatAddress } from '../../../grid/address.js'
import { serialOfIsoDate, type DateSystem } from '../../../grid/dates.js'
import { cellError, type CellValue } from '../../../grid/values.js'
import { damaged } from '../errors.js'
import { isTrue } from '../xml/attributes.js'
import { decodeXstring, detached } from '../xml/escape.js'
import type { FileCell } from './file-rows.js'
import type { Metadata } from './metadata.js'
import type { SharedStrings } from './shared-strings.js'

/** What the cells of a file refer to outside their own part. */
export interface CellContext {
  readonly strings: SharedStrings
  readonly metadata: Metadata
  readonly dateSystem: DateSystem
}

/** Null for a cell with no value, which for a formula means no stored result. */
export function valueOfCell(cell: FileCell, context: CellContext, part: string): CellValue {
  const { type, value } = cell
  if (value === undefined) return null
  if (cell.isInline) return detached(value)
  if (type === 'e' && cell.valueMetadata !== undefined) {
    return context.metadata.errorOf(cell.valueMetadata) ?? valueOfText(type, value, context.dateSystem)
  }
  if (type !== 's' || value.trim() === '') return valueOfText(type, value, context.dateSystem)
  const text = context.strings.texts[Number(value)]
  if (text !== undefined) return text
  const { length } = context.strings.texts
  const address = formatAddress(cell.row, cell.column)
  throw damaged(`${address} in ${part} holds shared string ${value.slice(0, 20)}, but there are only ${length}`)
}

/** What the text of a `<v>` means under the type `t`, shared strings aside. */
export function valueOfText(type: string, text: string, dateSystem: DateSystem): CellValue {
  if (type === 'str' || type === 'inlineStr') return detached(decodeXstring(text))
  const trimmed = text.trim()
  if (trimmed === '') return null
  if (type === 'b') return isTrue(trimmed)
  if (type === 'e') return cellError(detached(trimmed))
  const number = Number(trimmed)
  // Adding 0 turns -0 into 0.
  if (Number.isFinite(number)) return number + 0
  if (!Number.isNaN(number) || /^[+-]?(inf|nan)$/i.test(trimmed)) return cellError('#NUM!')
  return (type === 'd' ? serialOfDateCell(trimmed, dateSystem) : undefined) ?? detached(decodeXstring(text))
}

function serialOfDateCell(text: string, dateSystem: DateSystem): number | undefined {
  // A workbook has no time zones, so the wall-clock time is what counts.
  const local = text.replace(/(?<=:\d\d(?:\.\d+)?)(?:Z|[+-]\d\d:?\d\d)$/, '')
  const time = /^(?:1899-12-3[01]T|T)?(\d\d:.*)$|^1899-12-3[01]$/.exec(local)
  if (time) return serialOfIsoDate(`1904-01-01T${time[1] ?? '00:00'}`, '1904')
  return serialOfIsoDate(local, dateSystem)
}
