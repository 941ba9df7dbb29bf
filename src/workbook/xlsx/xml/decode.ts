import { damaged } from '../errors.js'

const declaredEncoding = /^(\s*<\?xml[^>]*?\sencoding\s*=\s*["'])([^"']*)/
const HEAD_BYTES = 200

function encodingOf(head: Uint8Array): string {
  const [first, second] = head
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be'
  const declared = declaredEncoding.exec(String.fromCharCode(...head.subarray(0, HEAD_BYTES)))?.[2]
  // Some writers declare UTF-16 and write UTF-8.
  return !declared || /^(utf|unicode)/i.test(declared) ? 'utf-8' : declared
}

/** How many of the bytes make whole characters of UTF-8. */
function wholeCharacters(bytes: Uint8Array): number {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0
    if (byte < 0x80) break
    if (byte >= 0xc0) return bytes.length - back
  }
  return bytes.length
}

function join(a: Uint8Array, b: Uint8Array): Uint8Array {
  if (a.length === 0) return b
  const joined = new Uint8Array(a.length + b.length)
  joined.set(a)
  joined.set(b, a.length)
  return joined
}

/** The text of a part in any encoding, without a byte-order mark. It declares UTF-8, in which it would be saved. */
export function* decodeXml(pieces: Iterable<Uint8Array>, part: string): Generator<string> {
  let decoder: TextDecoder | undefined
  let held: Uint8Array = new Uint8Array()
  const decode = (last: boolean): string => {
    try {
      const first = !decoder
      decoder ??= new TextDecoder(encodingOf(held), { fatal: true, ignoreBOM: true })
      // Decoding whole characters is several times faster than decoding a stream.
      const utf8 = decoder.encoding === 'utf-8'
      const length = utf8 && !last ? wholeCharacters(held) : held.length
      const text = decoder.decode(held.subarray(0, length), { stream: !utf8 && !last })
      held = held.subarray(length)
      if (!first) return text
      return text
        .replace(/^\ufeff/, '')
        .replace(declaredEncoding, (whole, start: string, name: string) =>
          /^utf-8$/i.test(name) ? whole : `${start}UTF-8`,
        )
    } catch (error) {
      throw damaged(`${part} is not valid ${decoder?.encoding ?? 'text in an encoding that is known'}`, error)
    }
  }
  for (const piece of pieces) {
    held = join(held, piece)
    if (held.length >= HEAD_BYTES) yield decode(false)
  }
  yield decode(true)
}
