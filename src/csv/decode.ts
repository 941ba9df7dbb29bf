import { SheetplanError } from '../grid/errors.js'
import { invalidOption, optionAndFlag } from './options.js'

/** Bytes 0x80 to 0x9f of Windows-1252. Some releases of Node decode them as control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** What Western text does not hold, but text in another code page does when it is read as Windows-1252. */
const foreignSigns = new RegExp(
  [
    '[\\x80-\\x9f]',
    // A whole word of another script.
    '[À-ÿ]{4}|(?<![a-zA-Z])[À-ÿ]{3}(?![a-zA-Z])',
    // A letter of UTF-8, in a file that mixes the two.
    '[ÂÃ][\\xa0-¿]|â€',
    // A symbol or a capital where a Central European, DOS or Mac code page has a small letter.
    '\\p{L}[‚ƒ„†‡ˆ‰‹›˜¡¢£¤¥¦§¨¬¯±³¹¼½¾¿×÷”]\\p{L}|[a-z][‚ƒ„ˆ˜¹ŠŒŽŸ]|(?<![\\d\\p{L}])[£¥³]\\p{Ll}{2}',
  ].join('|'),
  'u',
)

/** The text of a CSV file, without its byte-order mark. */
export function decodeCsv(csv: string | Uint8Array, encoding?: string): string {
  if (typeof csv !== 'string' && !ArrayBuffer.isView(csv)) {
    throw new SheetplanError('invalid_argument', 'Pass the CSV as a string or as a Uint8Array.')
  }
  const text = typeof csv === 'string' ? csv : decodeBytes(csv, encoding)
  if (text.includes('\0')) throw notText(lineAt(text, text.indexOf('\0')))
  // DOS programs end a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/^\ufeff+/, '')
}

function decodeBytes(bytes: Uint8Array, given: string | undefined): string {
  const startsWith = (...start: number[]): boolean => start.every((byte, i) => bytes[i] === byte)
  if (startsWith(0x50, 0x4b, 3, 4) || startsWith(0xd0, 0xcf, 0x11, 0xe0)) {
    throw new SheetplanError('invalid_csv', 'Expected CSV, but this is a workbook or a zip file. Save it as CSV.')
  }
  const marked = startsWith(0xef, 0xbb, 0xbf)
    ? 'utf-8'
    : startsWith(0xff, 0xfe)
      ? 'utf-16le'
      : startsWith(0xfe, 0xff)
        ? 'utf-16be'
        : undefined
  const encoding = marked ?? given ?? unmarkedUtf16(bytes)
  const text = decodeAs(bytes, encoding ?? 'utf-8')
  if (text !== undefined) return text
  if (encoding === undefined) return westernText(bytes)
  const damaged = new TextDecoder(encoding).decode(bytes)
  throw new SheetplanError(
    'invalid_csv',
    `Line ${lineAt(damaged, damaged.indexOf('\ufffd'))} is not valid ${encoding}. ` +
      `Save the file as UTF-8${marked ? '' : `, or name its encoding with ${optionAndFlag('encoding')}`}.`,
  )
}

/** Separators and digits are ASCII, so in UTF-16 they put zeros into every other byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const zerosAt = (parity: number): number =>
    bytes.subarray(0, 4096).filter((byte, i) => byte === 0 && i % 2 === parity).length
  const [even, odd] = [zerosAt(0), zerosAt(1)]
  // A stray zero in UTF-8 is far rarer than that.
  return Math.max(even, odd) * 20 <= Math.min(bytes.length, 4096) ? undefined : odd > even ? 'utf-16le' : 'utf-16be'
}

function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = decoderFor(encoding)
  try {
    const text = decoder.decode(bytes)
    if (decoder.encoding !== 'windows-1252') return text
    return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252.charAt(control.charCodeAt(0) - 0x80))
  } catch {
    return undefined
  }
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true })
  } catch {
    throw invalidOption('encoding', 'the name of an encoding, such as "utf-8" or "windows-1250"', encoding)
  }
}

/** No file says which code page it is in, so the usual one is taken only where the result reads as Western text. */
function westernText(bytes: Uint8Array): string {
  const text = decodeAs(bytes, 'windows-1252') ?? ''
  const at = text.search(foreignSigns)
  if (at < 0) return text
  const excerpt = text.slice(Math.max(text.lastIndexOf('\n', at) + 1, at - 10), at + 12).replace(/[\r\n].*/s, '')
  throw new SheetplanError(
    'ambiguous_encoding',
    `The file is not UTF-8, and as Windows-1252 line ${lineAt(text, at)} would read ${JSON.stringify(excerpt)}. ` +
      `Name its encoding with ${optionAndFlag('encoding')}, such as windows-1252, windows-1250 or shift_jis.`,
  )
}

function lineAt(text: string, index: number): number {
  return text.slice(0, Math.max(0, index)).split(/\r\n?|\n/).length
}

function notText(line: number): SheetplanError {
  const message = `Line ${line} holds a zero byte: the file is damaged, UTF-32, or no text. Save it again as UTF-8.`
  return new SheetplanError('invalid_csv', message)
}
