import { Deflate, Inflate } from 'fflate'
import type { Allowance } from '../allowance.js'
import { damaged } from '../errors.js'
import { crc32 } from './crc32.js'

/** One file of a zip, still compressed. */
export interface ZipEntry {
  readonly name: string
  readonly method: number
  readonly encrypted: boolean
  /** The time and the date in the zip's own format. */
  readonly modified: number
  crc: number
  /** When unzipped. Only a claim until the entry has been read. */
  size: number
  readonly data: readonly Uint8Array[]
  /** Its size and checksum have been found to hold. */
  verified: boolean
}

const STORED = 0
const DEFLATED = 8
const FIRST_DAY_OF_1980 = 0x21_0000
/** Deflate packs about 1,000 to 1 at most, so a step gives no more than 8 MB. */
const STEP = 8192

function* inflatePieces(entry: ZipEntry): Generator<Uint8Array> {
  if (entry.method !== STORED && entry.method !== DEFLATED) {
    throw damaged(`${entry.name} is compressed with method ${entry.method}, but a workbook may only use Deflate`)
  }
  let piece: Uint8Array
  const inflate = entry.method === DEFLATED ? new Inflate((bytes) => (piece = bytes)) : undefined
  for (const data of entry.data) {
    for (let at = 0; at < data.length; at += STEP) {
      piece = data.subarray(at, at + STEP)
      try {
        inflate?.push(piece, data === entry.data.at(-1) && at + STEP >= data.length)
      } catch (error) {
        throw damaged(`${entry.name} cannot be unzipped`, error)
      }
      yield piece
    }
  }
}

/** The bytes of an entry, piece by piece. Its claimed size must already have been counted. */
export function* unzipEntry(entry: ZipEntry, allowance: Allowance): Generator<Uint8Array> {
  let [size, crc] = [0, 0]
  for (const piece of inflatePieces(entry)) {
    size += piece.length
    if (size > entry.size) allowance.useUndeclaredBytes(size - entry.size, entry.name)
    entry.size = Math.max(entry.size, size)
    if (!entry.verified) crc = crc32(piece, crc)
    yield piece
  }
  if (entry.verified) return
  // A writer that computes no checksum leaves 0. Any other mismatch may be a changed digit in a cell.
  if (entry.crc !== crc && entry.crc !== 0) throw damaged(`${entry.name} does not match its checksum`)
  Object.assign(entry, { size, crc, verified: true })
}

const FLUSH_LENGTH = 1 << 16

/** Compresses the text that `produce` writes, without ever holding all of it. */
export function zipText(name: string, produce: (write: (text: string) => void) => void): ZipEntry {
  const data: Uint8Array[] = []
  // The fastest settings, since compressing is the largest cost of a save.
  const deflate = new Deflate({ level: 1, mem: 1 }, (piece) => data.push(piece))
  const encoder = new TextEncoder()
  let [size, crc, held] = [0, 0, '']
  const flush = (last: boolean): void => {
    // A character of two units must not be cut in half.
    const whole = !last && (held.charCodeAt(held.length - 1) & 0xfc00) === 0xd800 ? held.length - 1 : held.length
    const bytes = encoder.encode(held.slice(0, whole))
    held = held.slice(whole)
    size += bytes.length
    crc = crc32(bytes, crc)
    deflate.push(bytes, last)
  }
  produce((text) => {
    held += text
    if (held.length >= FLUSH_LENGTH) flush(false)
  })
  flush(true)
  return { name, method: DEFLATED, encrypted: false, modified: FIRST_DAY_OF_1980, crc, size, data, verified: true }
}
