import { SheetplanError } from '../../../grid/errors.js'
import { damaged } from '../errors.js'
import type { ZipEntry } from './entry.js'

const LOCAL_HEADER = 0x04034b50
const CENTRAL_HEADER = 0x02014b50
const END = 0x06054b50
const END_64 = 0x06064b50
const END_64_LOCATOR = 0x07064b50
const MAX_16 = 0xffff
const MAX_32 = 0xffffffff
const UTF8_NAME = 0x800

/** The entries of a zip, in the order of its directory. Nothing is unzipped. */
export function readZip(bytes: Uint8Array): ZipEntry[] {
  try {
    return readEntries(bytes, new DataView(bytes.buffer, bytes.byteOffset, bytes.length))
  } catch (error) {
    throw error instanceof RangeError ? damaged('its zip directory points outside the file', error) : error
  }
}

function findDirectory(view: DataView): number {
  let end = view.byteLength - 22
  while (end >= 0 && view.getUint32(end, true) !== END) end--
  if (end < 0) {
    throw new SheetplanError(
      'truncated_workbook',
      `The file is a truncated zip: it stops after ${view.byteLength} bytes, before its directory ends. Copy or download it again.`,
    )
  }
  if (end < 20 || view.getUint32(end - 20, true) !== END_64_LOCATOR) return view.getUint32(end + 16, true)
  const end64 = Number(view.getBigUint64(end - 12, true))
  if (view.getUint32(end64, true) !== END_64) throw damaged('its zip64 directory is missing')
  return Number(view.getBigUint64(end64 + 48, true))
}

/** Replaces each field that is too large for 32 bits with its value from the zip64 extra field. */
function widen(fields: number[], view: DataView, extra: number, extraEnd: number): number[] {
  while (extra + 4 <= extraEnd && view.getUint16(extra, true) !== 1) extra += 4 + view.getUint16(extra + 2, true)
  if (extra + 4 > extraEnd) return fields
  let at = extra - 4
  return fields.map((field) => (field === MAX_32 ? Number(view.getBigUint64((at += 8), true)) : field))
}

function readEntries(bytes: Uint8Array, view: DataView): ZipEntry[] {
  const short = (at: number): number => view.getUint16(at, true)
  const long = (at: number): number => view.getUint32(at, true)
  const decoder = new TextDecoder()
  const entries: ZipEntry[] = []
  let total = 0
  let at = findDirectory(view)
  while (long(at) === CENTRAL_HEADER) {
    const extra = at + 46 + short(at + 28)
    const extraEnd = extra + short(at + 30)
    const name = decoder.decode(bytes.subarray(at + 46, extra))
    const [size = 0, length = 0, local = 0] = widen(
      [long(at + 24), long(at + 20), long(at + 42)],
      view,
      extra,
      extraEnd,
    )
    if (long(local) !== LOCAL_HEADER) throw damaged(`${name} is not where the zip directory says`)
    const start = local + 30 + short(local + 26) + short(local + 28)
    total += length
    if (start + length > bytes.length || total > bytes.length) throw damaged(`${name} does not fit in the file`)
    entries.push({
      name,
      method: short(at + 10),
      encrypted: (short(at + 8) & 1) === 1,
      modified: long(at + 12),
      crc: long(at + 16),
      size,
      data: [bytes.subarray(start, start + length)],
      verified: false,
    })
    at = extraEnd + short(at + 32)
  }
  if (long(at) !== END && long(at) !== END_64) throw damaged('its zip directory breaks off')
  return entries
}

export function writeZip(entries: readonly ZipEntry[]): Uint8Array {
  const encoder = new TextEncoder()
  const files = entries.map((entry) => ({
    entry,
    name: encoder.encode(entry.name),
    length: entry.data.reduce((sum, piece) => sum + piece.length, 0),
    offset: 0,
  }))
  const total = files.reduce((sum, { name, length }) => sum + 76 + 2 * name.length + length, 22)
  if (files.length >= MAX_16 || total >= MAX_32 || entries.some(({ size }) => size >= MAX_32)) {
    throw new SheetplanError('workbook_too_large', 'A workbook with 65,535 parts or a part of 4 GB cannot be saved.')
  }
  const bytes = new Uint8Array(total)
  const view = new DataView(bytes.buffer)
  let at = 0
  const shorts = (...values: number[]): void => values.forEach((value) => view.setUint16((at += 2) - 2, value, true))
  const longs = (...values: number[]): void => values.forEach((value) => view.setUint32((at += 4) - 4, value, true))
  const append = (piece: Uint8Array): void => bytes.set(piece, (at += piece.length) - piece.length)
  const describe = ({ entry, name, length }: (typeof files)[number]): void => {
    shorts(20, name.length === entry.name.length ? 0 : UTF8_NAME, entry.method)
    longs(entry.modified, entry.crc, length, entry.size)
    shorts(name.length, 0)
  }
  for (const file of files) {
    file.offset = at
    longs(LOCAL_HEADER)
    describe(file)
    append(file.name)
    file.entry.data.forEach(append)
  }
  const directory = at
  for (const file of files) {
    longs(CENTRAL_HEADER)
    shorts(20)
    describe(file)
    shorts(0, 0, 0)
    longs(0, file.offset)
    append(file.name)
  }
  const directoryLength = at - directory
  longs(END)
  shorts(0, 0, files.length, files.length)
  longs(directoryLength, directory)
  return bytes
}
