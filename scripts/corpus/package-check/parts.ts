import { posix } from 'node:path'
import { unzipSync } from 'fflate'
import { SaxesParser } from 'saxes'

// The check shares no code with src/, so that a fault there cannot hide itself.

/** An element by its local name. Attributes in the relationships namespace are keyed `r:id` and so on. */
export interface Tag {
  readonly name: string
  readonly attributes: Record<string, string | undefined>
  readonly children: Tag[]
  text: string
}

export interface Link {
  readonly id: string
  /** The last segment of the relationship's type. */
  readonly type: string
  /** Undefined for a target outside the package. */
  readonly part: string | undefined
}

export type Report = (part: string, rule: string, detail?: string) => void

/** A package's parts, by their names in lower case. */
export class Parts {
  readonly bytes = new Map<string, Uint8Array>()
  private readonly trees = new Map<string, Tag | undefined>()

  constructor(
    zip: Uint8Array,
    readonly report: Report,
  ) {
    const seen = new Set<string>()
    const entries = unzipSync(zip, {
      filter: ({ name }) => {
        if (seen.has(partKey(name))) report(partKey(name), 'is in the zip twice')
        seen.add(partKey(name))
        return !name.endsWith('/')
      },
    })
    for (const [name, bytes] of Object.entries(entries)) this.bytes.set(partKey(name), bytes)
  }

  xml(part: string | undefined): Tag | undefined {
    const bytes = part === undefined ? undefined : this.bytes.get(part)
    if (part === undefined || !bytes) return undefined
    if (!this.trees.has(part)) {
      try {
        this.trees.set(part, parse(bytes))
      } catch (error) {
        this.trees.set(part, undefined)
        this.report(part, 'is not well-formed XML', String(error))
      }
    }
    return this.trees.get(part)
  }

  /** The package's own relationships are those of the part named ''. */
  links(part: string): Link[] {
    const folder = posix.dirname(part)
    const list = this.xml(posix.join(folder, '_rels', `${posix.basename(part)}.rels`))?.children ?? []
    return list.map(({ attributes: { Id = '', Type = '', Target = '', TargetMode } }) => ({
      id: Id,
      type: posix.basename(Type),
      part:
        TargetMode === 'External' || Target.startsWith('#')
          ? undefined
          : partKey(posix.resolve('/', folder, Target.replaceAll('\\', '/'))),
    }))
  }

  linked(part: string, type: string): string[] {
    return this.links(part).flatMap((link) => (link.type === type && link.part ? [link.part] : []))
  }
}

export function partKey(name: string): string {
  return name.replaceAll('\\', '/').replaceAll('%20', ' ').replace(/^\//, '').toLowerCase()
}

function parse(bytes: Uint8Array): Tag | undefined {
  const encoding = bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8'
  const top: Tag = { name: '', attributes: {}, children: [], text: '' }
  const open = [top]
  const parser = new SaxesParser({ xmlns: true })
  const addText = (text: string): void => void ((open.at(-1) ?? top).text += text)
  parser.on('opentag', ({ local, attributes }) => {
    const tag: Tag = { name: local, attributes: {}, children: [], text: '' }
    for (const { uri, name, local: key, value } of Object.values(attributes)) {
      tag.attributes[uri.endsWith('/relationships') ? `r:${key}` : name] = value
    }
    open.at(-1)?.children.push(tag)
    open.push(tag)
  })
  parser.on('closetag', () => open.pop())
  parser.on('text', addText)
  parser.on('cdata', addText)
  parser.write(new TextDecoder(encoding).decode(bytes)).close()
  return top.children[0]
}

/** The elements at the end of a path of child names. */
export function at(tag: Tag | undefined, ...path: string[]): Tag[] {
  return path.reduce(
    (tags, name) => tags.flatMap(({ children }) => children.filter((child) => child.name === name)),
    tag ? [tag] : [],
  )
}

/** An element and everything in it. */
export function everyTag(tag: Tag | undefined, found: Tag[] = []): Tag[] {
  if (tag) found.push(tag)
  for (const child of tag?.children ?? []) everyTag(child, found)
  return found
}

/** Counted from 1. */
export interface Box {
  readonly top: number
  readonly left: number
  readonly bottom: number
  readonly right: number
}

/** Undefined unless `ref` is a cell or a range on the grid, top left corner first. */
export function boxOf(ref: string | undefined): Box | undefined {
  const whole = ref?.replace(/^([A-Z]+):([A-Z]+)$/, (_, a: string, b: string) => `${a}1:${b}1048576`)
  const [, a, b, c = a, d = b] = /^\$?([A-Z]{1,3})\$?(\d+)(?::\$?([A-Z]{1,3})\$?(\d+))?$/.exec(whole ?? '') ?? []
  if (a === undefined || c === undefined) return undefined
  const column = (letters: string): number => letters.split('').reduce((n, x) => n * 26 + x.charCodeAt(0) - 64, 0)
  const box = { top: Number(b), left: column(a), bottom: Number(d), right: column(c) }
  const ordered = box.top >= 1 && box.top <= box.bottom && box.left <= box.right
  return ordered && box.bottom <= 1_048_576 && box.right <= 16_384 ? box : undefined
}

export function overlap(a: Box, b: Box): boolean {
  return a.top <= b.bottom && b.top <= a.bottom && a.left <= b.right && b.left <= a.right
}

export function contains(outer: Box, inner: Box): boolean {
  return (
    outer.top <= inner.top && outer.bottom >= inner.bottom && outer.left <= inner.left && outer.right >= inner.right
  )
}

export function repeatsIn(values: readonly (string | undefined)[]): string[] {
  const seen = new Set<string>()
  return values.flatMap((value) => (value === undefined || seen.size < seen.add(value).size ? [] : [value]))
}

export function unescapeText(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
}
