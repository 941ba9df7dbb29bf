import type { SharedStrings } from '../cells/shared-strings.js'
import type { OpenedPackage } from '../package/open.js'
import { toNumber, withAttributes } from '../xml/attributes.js'
import { encodeXstring, escapeText } from '../xml/escape.js'
import { zipText, type ZipEntry } from '../zip/entry.js'

/** An element that holds users' text. */
export function textElement(name: string, text: string): string {
  const space = /^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : ''
  return `<${name}${space}>${escapeText(encodeXstring(text))}</${name}>`
}

/** The shared strings during one save. Strings are only added, so the cells that are not rewritten stay right. */
export class StringTable {
  /** How many more cells hold a shared string than did in the file. */
  gainedCells = 0
  private readonly numbers = new Map<string, number>()
  private readonly added: string[] = []

  /** `wanted` has the texts that are likely to be asked for, which spares an index of all those in the file. */
  constructor(
    private readonly file: SharedStrings,
    wanted: ReadonlySet<string>,
  ) {
    if (wanted.size === 0) return
    file.texts.forEach((text, index) => {
      if (wanted.has(text) && !file.rich.has(index)) this.numbers.set(text, index)
    })
  }

  numberOf(text: string): number {
    let number = this.numbers.get(text)
    if (number === undefined) this.numbers.set(text, (number = this.file.texts.length + this.added.push(text) - 1))
    return number
  }

  /** The part with the new strings; undefined if there are none. */
  write({ parts, workbookPart }: OpenedPackage): ZipEntry | undefined {
    if (this.added.length === 0) return undefined
    const part = this.file.part ?? parts.nameBeside(workbookPart, 'sharedStrings')
    if (this.file.part === undefined) parts.addPart(workbookPart, 'sharedStrings', part, 'sst')
    const scanner = parts.scan(part)
    return zipText(part, (write) => {
      while (scanner.next() !== 'open') write(scanner.markup)
      const { name, selfClosing } = scanner
      const prefix = name.slice(0, -scanner.localName.length)
      const uniqueCount = this.file.texts.length + this.added.length
      const count = Math.max(0, (toNumber(scanner.attribute('count')) ?? this.file.texts.length) + this.gainedCells)
      write(`<${name}${withAttributes(scanner.attributes, { count, uniqueCount })}>`)
      let tail = ''
      while (!selfClosing && scanner.nextChild()) {
        const { localName } = scanner
        const markup = scanner.readMarkup()
        if (localName === 'si') write(markup)
        else tail += markup
      }
      for (const text of this.added) write(`<${prefix}si>${textElement(`${prefix}t`, text)}</${prefix}si>`)
      write(`${tail}</${name}>`)
    })
  }
}
