import { SheetplanError } from '../../../grid/errors.js'
import type { Journal } from '../../store/journal.js'
import { attributeNames } from '../xml/attributes.js'
import type { XmlElement } from '../xml/element.js'

/** Excel opens no file with more cell formats. */
const MAX_RECORDS = 65_490

/** The same for records that differ only in spacing, quoting or the order of things. */
function signature(element: XmlElement): string {
  const attributes = attributeNames(element.attributes).map((name) => `${name}=${element.get(name) ?? ''}`)
  return `${element.localName}(${attributes.sort().join()};${element.children().map(signature).sort().join()})`
}

/** One numbered list of a style sheet: its fonts, fills, borders or cell formats. Records are only ever added. */
export class Records {
  private readonly items: XmlElement[]
  private numbers: Map<string, number> | undefined

  /** `fill` adds the records that every list has to start with, should the file have none. */
  constructor(
    private readonly styleSheet: XmlElement,
    private readonly listName: string,
    private readonly journal: Journal,
    private readonly fill: (list: XmlElement) => void,
  ) {
    // A record for newer versions comes wrapped, with one for older versions beside it.
    this.items = (styleSheet.child(listName)?.children() ?? []).map(
      (item) => (item.localName === 'AlternateContent' ? item.child('Fallback')?.children()[0] : undefined) ?? item,
    )
  }

  /** The first record stands in for one that is missing, as it does in Excel. */
  at(index: number | undefined): XmlElement | undefined {
    return this.items[index ?? 0] ?? this.items[0]
  }

  ensureFilled(): XmlElement {
    const list = this.styleSheet.ensure(this.listName)
    if (this.items.length > 0) return list
    this.fill(list)
    for (const item of list.children()) this.register(item, list)
    return list
  }

  /** The number of a record that is like the one at `index` after `change`. */
  derive(index: number | undefined, change: (record: XmlElement) => void): number {
    const list = this.ensureFilled()
    const record = this.at(index)?.clone()
    if (!record) return 0
    change(record)
    const known = this.numbered().get(signature(record))
    if (known !== undefined) return known
    if (this.items.length >= MAX_RECORDS) {
      throw new SheetplanError(
        'edit_refused',
        `The workbook already has ${MAX_RECORDS} styles, the most that Excel allows.`,
      )
    }
    return this.register(list.insert(record), list)
  }

  private numbered(): Map<string, number> {
    return (this.numbers ??= new Map(this.items.map((item, index) => [signature(item), index] as const).reverse()))
  }

  private register(record: XmlElement, list: XmlElement): number {
    const index = this.items.length
    this.journal.put(this.numbered(), signature(record), index)
    this.items.push(record)
    this.journal.record(() => this.items.pop())
    list.set('count', index + 1)
    return index
  }
}
