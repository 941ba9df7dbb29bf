import { SheetplanError } from '../../../grid/errors.js'
import { Journal } from '../../store/journal.js'
import type { Allowance } from '../allowance.js'
import { damaged } from '../errors.js'
import { decodeXml } from '../xml/decode.js'
import type { XmlElement } from '../xml/element.js'
import { XmlScanner } from '../xml/scanner.js'
import { XmlTree } from '../xml/tree.js'
import { unzipEntry, zipText, type ZipEntry } from '../zip/entry.js'
import { folderOf, partKey } from './part-names.js'

interface Part {
  readonly name: string
  /** An entry of the file, or the text of a part that was added. */
  readonly source: ZipEntry | string
  tree?: XmlTree
}

/** The parts of a file by name, each unzipped and parsed only when it is asked for. */
export class Parts {
  private readonly original: ReadonlyMap<string, Part>
  private readonly parts: Map<string, Part>

  constructor(
    entries: readonly ZipEntry[],
    public journal: Journal,
    readonly allowance: Allowance,
  ) {
    // Of two entries with one name the later counts, since tools that update a zip append to it.
    this.original = new Map(entries.map((entry) => [partKey(entry.name), { name: entry.name, source: entry }]))
    this.parts = new Map(this.original)
  }

  /** The name as the file spells it, if there is such a part. */
  find(name: string): string | undefined {
    return this.parts.get(partKey(name))?.name
  }

  names(): string[] {
    return Array.from(this.parts.values(), ({ name }) => name)
  }

  /** The root element of a part. That of a worksheet has an empty `sheetData`. */
  xml(name: string): XmlElement {
    return this.tree(name).root
  }

  /** For a part that the workbook can do without: undefined if it is damaged. */
  xmlIfSound(name: string): XmlElement | undefined {
    try {
      return this.xml(name)
    } catch (error) {
      if (error instanceof SheetplanError && error.code === 'damaged_workbook') return undefined
      throw error
    }
  }

  tree(name: string): XmlTree {
    return this.part(name).tree ?? this.parse(name, this.wholeText(name))
  }

  /** Lets `text` stand for a part that is too large to hold whole. */
  parse(name: string, text: string): XmlTree {
    return (this.part(name).tree = new XmlTree(text, name, this))
  }

  /** The text of a part as it was read or added, without later edits. */
  pieces(name: string): Iterable<string> {
    const { source } = this.part(name)
    return typeof source === 'string' ? [source] : decodeXml(unzipEntry(source, this.allowance), name)
  }

  scan(name: string): XmlScanner {
    return new XmlScanner(this.pieces(name), name, this.allowance)
  }

  /** Whether a part is new, or its tree no longer reads as it did. */
  isChanged(name: string): boolean {
    const { source, tree } = this.part(name)
    return typeof source === 'string' || tree?.changed === true || !this.original.has(partKey(name))
  }

  /** The parts that were changed, added or removed, leaving their cells aside. */
  changedNames(): string[] {
    const removed = [...this.original].filter(([key]) => !this.parts.has(key)).map(([, { name }]) => name)
    return [...this.names().filter((name) => this.isChanged(name)), ...removed]
  }

  /** All the parts in a fixed order, those that are unchanged still compressed as they were. */
  entries(rewritten: ReadonlyMap<string, ZipEntry>): ZipEntry[] {
    const added = [...this.parts.keys()].filter((key) => !this.original.has(key)).sort()
    return [...this.original.keys(), ...added].flatMap((key) => {
      const part = this.parts.get(key)
      if (!part) return []
      const { name, source, tree } = part
      const current = rewritten.get(name) ?? (tree && this.isChanged(name) ? tree.toString() : source)
      return typeof current === 'string' ? zipText(name, (write) => write(current)) : current
    })
  }

  /** Reverses whatever `work` does to the parts, and leaves the workbook's own journal alone. */
  temporarily<T>(work: () => T): T {
    const { journal } = this
    this.journal = new Journal()
    const reverse = this.journal.checkpoint()
    try {
      return work()
    } finally {
      reverse()
      this.journal = journal
    }
  }

  /** Adds a part, with no content type and no relationship to it. */
  put(name: string, text: string): void {
    this.journal.put(this.parts, partKey(name), { name, source: text })
  }

  /** Adds a part that reads as another does now. They share their bytes, so a worksheet's rows are not unzipped. */
  protected putCopy(name: string, newName: string): void {
    const { source, tree } = this.part(name)
    const shared = typeof source === 'string' ? source : { ...source, name: newName }
    const copy: Part = { name: newName, source: shared }
    this.journal.put(this.parts, partKey(newName), copy)
    // Or else enough previews of a copy would use up the allowance.
    this.journal.record(() => this.allowance.useNodes(-(copy.tree?.size ?? 0)))
    if (tree) this.parse(newName, tree.toString())
  }

  /** The first of `stem1.xml`, `stem2.xml` and so on that is not taken. */
  freeName(stem: string, extension = '.xml'): string {
    for (let number = 1; ; number++) {
      const key = partKey(`${stem}${number}${extension}`)
      if (!this.parts.has(key) && !this.original.has(key)) return `${stem}${number}${extension}`
    }
  }

  /** `stem.xml` in the folder of `neighbour`, or a numbered name if that is taken. */
  nameBeside(neighbour: string, stem: string): string {
    const path = folderOf(neighbour) + stem
    return this.find(`${path}.xml`) === undefined ? `${path}.xml` : this.freeName(path)
  }

  protected delete(name: string): void {
    this.journal.put(this.parts, partKey(name), undefined)
  }

  private part(name: string): Part {
    const part = this.parts.get(partKey(name))
    if (!part) throw damaged(`${name} is missing`)
    return part
  }

  private wholeText(name: string): string {
    let text = ''
    for (const piece of this.pieces(name)) {
      text += piece
      if (text.length > this.allowance.maxHeldText) throw this.allowance.tooMuchToHold(name)
    }
    return text
  }
}
