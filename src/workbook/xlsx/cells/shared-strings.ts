import type { Package } from '../package/package.js'
import { decodeXstring, detached, unescapeText } from '../xml/escape.js'
import type { XmlScanner } from '../xml/scanner.js'

/** The shared strings of the file as it was read. */
export interface SharedStrings {
  readonly part: string | undefined
  readonly texts: readonly string[]
  /** Those with formatting or a phonetic reading, which other cells of the same text must not pick up. */
  readonly rich: ReadonlySet<number>
}

export const NO_STRINGS: SharedStrings = { part: undefined, texts: [], rich: new Set() }

/** Reads the `<si>` or `<is>` just opened: its runs joined, and its phonetic reading left out. */
export function readStringItem(scanner: XmlScanner): { text: string; rich: boolean } {
  let [text, rich] = ['', false]
  for (const empty = scanner.selfClosing; !empty && scanner.nextChild();) {
    if (scanner.localName === 't') {
      text += decodeXstring(scanner.readText())
      continue
    }
    rich ||= scanner.localName !== 'phoneticPr'
    if (scanner.localName !== 'r' || scanner.depth > 8) scanner.skip()
    else text += readStringItem(scanner).text
    if (text.length > scanner.allowance.maxHeldText) break
  }
  if (text.length > scanner.allowance.maxHeldText) throw scanner.allowance.tooMuchToHold(scanner.part)
  return { text, rich }
}

const usualItem = /<si><t(?: xml:space="preserve")?>([^<]*)<\/t><\/si>/y

export function readSharedStrings(parts: Package, workbookPart: string): SharedStrings {
  const part = parts.related(workbookPart, 'sharedStrings')[0] ?? parts.find('xl/sharedStrings.xml')
  if (part === undefined) return NO_STRINGS
  const texts: string[] = []
  const rich = new Set<number>()
  const scanner = parts.scan(part)
  const add = (text: string): void => parts.allowance.checkRecords(texts.push(detached(text)), 'shared strings')
  for (let token; (token = scanner.next()) !== 'end';) {
    if (token === 'open' && scanner.localName === 'si') {
      const item = readStringItem(scanner)
      if (item.rich) rich.add(texts.length)
      add(item.text)
    }
    for (let match; (match = scanner.take(usualItem));) add(decodeXstring(unescapeText(match[1] ?? '')))
  }
  return { part, texts, rich }
}
