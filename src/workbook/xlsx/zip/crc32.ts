let tables: Int32Array | undefined

/** Eight tables, so that eight bytes are taken at a step. */
function makeTables(): Int32Array {
  const made = new Int32Array(8 * 256)
  for (let i = 0; i < made.length; i++) {
    let crc = i < 256 ? i : (made[i - 256] ?? 0)
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0)
    made[i] = crc
  }
  return made
}

/** The checksum of a zip entry, carried on from that of the bytes before. fflate does not export its own. */
export function crc32(bytes: Uint8Array, before = 0): number {
  const table = (tables ??= makeTables())
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let crc = ~before
  let at = 0
  for (; at + 8 <= bytes.length; at += 8) {
    const low = crc ^ view.getInt32(at, true)
    const high = view.getInt32(at + 4, true)
    crc =
      (table[1792 + (low & 255)] ?? 0) ^
      (table[1536 + ((low >>> 8) & 255)] ?? 0) ^
      (table[1280 + ((low >>> 16) & 255)] ?? 0) ^
      (table[1024 + (low >>> 24)] ?? 0) ^
      (table[768 + (high & 255)] ?? 0) ^
      (table[512 + ((high >>> 8) & 255)] ?? 0) ^
      (table[256 + ((high >>> 16) & 255)] ?? 0) ^
      (table[high >>> 24] ?? 0)
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ (table[(crc ^ view.getUint8(at)) & 255] ?? 0)
  return ~crc >>> 0
}
