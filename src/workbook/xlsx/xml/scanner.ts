import { SheetplanError } from '../../../grid/errors.js'
import { limitExceeded } from '../../../grid/limits.js'
import type { Allowance } from '../allowance.js'
import { damaged } from '../errors.js'
import { normalizeLineBreaks, unescapeText } from './escape.js'

/** `other` is a comment or an instruction. Text can come as several tokens in a row. */
export type Token = 'open' | 'close' | 'text' | 'cdata' | 'other' | 'end'

const [SPACE, BANG, QUOTE, APOSTROPHE, SLASH, COLON, LESS, EQUALS, GREATER, QUESTION] = [
  32, 33, 34, 39, 47, 58, 60, 61, 62, 63,
] as const

export function cdataText(markup: string): string {
  return normalizeLineBreaks(markup.slice('<![CDATA['.length, -']]>'.length))
}

/** Steps through XML that arrives in pieces, checks that it is well formed, and holds only what it is asked to. */
export class XmlScanner {
  /** Of the last tag: its name as written and without its prefix, and whether it closes itself. */
  name = ''
  localName = ''
  selfClosing = false
  attributeCount = 0
  /** `slice` can reach back to this position. */
  keepFrom = Infinity
  private text = ''
  private dropped = 0
  private from = 0
  private to = 0
  /** For each attribute: where its name starts and ends, and where its value does. */
  private readonly bounds: number[] = []
  private readonly open: string[] = []
  private readonly pieces: Iterator<string>
  /** Excel leaves `<br>` unclosed in legacy drawings. */
  private readonly hasBareBreaks: boolean

  constructor(
    pieces: Iterable<string>,
    readonly part: string,
    readonly allowance: Allowance,
  ) {
    this.pieces = pieces[Symbol.iterator]()
    this.hasBareBreaks = /\.vml$/i.test(part)
  }

  /** Where the last token starts and ends, counted from the start of the part. */
  get start(): number {
    return this.dropped + this.from
  }

  get end(): number {
    return this.dropped + this.to
  }

  get depth(): number {
    return this.open.length
  }

  /** The elements that are open, outermost first. */
  get openNames(): readonly string[] {
    return this.open
  }

  get markup(): string {
    return this.text.slice(this.from, this.to)
  }

  /** What the last start tag has between its name and its end. */
  get attributes(): string {
    return this.text.slice(this.from + 1 + this.name.length, this.to - (this.selfClosing ? 2 : 1))
  }

  slice(start: number, end: number): string {
    return this.text.slice(start - this.dropped, end - this.dropped)
  }

  attribute(name: string): string | undefined {
    for (let i = 0; i < this.attributeCount; i++) if (this.attributeName(i) === name) return this.attributeValue(i)
    return undefined
  }

  attributeName(index: number): string {
    return this.text.slice(this.bounds[index * 4], this.bounds[index * 4 + 1])
  }

  attributeValue(index: number): string {
    return unescapeText(this.text.slice(this.bounds[index * 4 + 2], this.bounds[index * 4 + 3]))
  }

  attributeMarkup(index: number): string {
    return this.text.slice(this.bounds[index * 4], (this.bounds[index * 4 + 3] ?? 0) + 1)
  }

  next(): Token {
    this.from = this.to
    for (;;) {
      const token = this.scan()
      if (token) return token
      if (this.refill()) continue
      if (this.from < this.text.length || this.open.length > 0) throw damaged(`${this.part} ends too early`)
      return 'end'
    }
  }

  /** Moves to the next child of the element that is open; false once that element closes. */
  nextChild(): boolean {
    for (;;) {
      const token = this.next()
      if (token === 'open') return true
      if (token === 'close' || token === 'end') return false
    }
  }

  /** Moves past what a sticky pattern matches just ahead, which must be whole elements two deep at most. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.to
    const match = this.open.length + 2 <= this.allowance.maxXmlDepth ? pattern.exec(this.text) : null
    if (match) [this.from, this.to] = [this.to, pattern.lastIndex]
    return match
  }

  /** `skip` without looking at the tags inside, for XML already found well formed. False if that is not safe. */
  leap(): boolean {
    const endTag = `</${this.name}`
    const at = this.text.indexOf(endTag, this.to)
    if (at < 0 || this.text.charCodeAt(at + endTag.length) !== GREATER) return false
    const inside = this.text.slice(this.to, at)
    if (inside.includes('!-') || inside.includes('![') || inside.includes('?>') || inside.includes(this.name))
      return false
    this.to = at
    return this.next() === 'close'
  }

  /** Moves past the element just opened. */
  skip(): void {
    if (this.selfClosing) return
    for (const depth = this.open.length; this.open.length >= depth;) this.next()
  }

  /** Moves past the element just opened, and gives all of it as it was written. */
  readMarkup(): string {
    const { start, keepFrom } = this
    this.keepFrom = Math.min(start, keepFrom)
    this.skip()
    this.keepFrom = keepFrom
    return this.slice(start, this.end)
  }

  /** Moves past the element just opened, and gives its text. */
  readText(): string {
    if (this.selfClosing) return ''
    let text = ''
    let markup = ''
    for (const depth = this.open.length; this.open.length >= depth;) {
      const token = this.next()
      if (token === 'text') markup += this.markup
      else if (token === 'cdata') [text, markup] = [text + unescapeText(markup) + cdataText(this.markup), '']
      if (text.length + markup.length > this.allowance.maxHeldText) throw this.allowance.tooMuchToHold(this.part)
    }
    return text + unescapeText(markup)
  }

  /** Undefined when the token is not all here yet. */
  private scan(): Token | undefined {
    const { text, from } = this
    if (from >= text.length) return undefined
    if (text.charCodeAt(from) !== LESS) {
      const next = text.indexOf('<', from)
      this.to = next < 0 ? text.length : next
      return 'text'
    }
    if (from + 2 >= text.length) return undefined
    const second = text.charCodeAt(from + 1)
    if (second === SLASH) return this.scanEndTag()
    if (second === QUESTION) return this.scanThrough('?>', 'other')
    if (second !== BANG) return this.scanStartTag()
    if (!text.includes('>', from)) return undefined
    if (text.startsWith('<!--', from)) return this.scanThrough('-->', 'other')
    if (text.startsWith('<![CDATA[', from)) return this.scanThrough(']]>', 'cdata')
    if (text.startsWith('<![', from)) return this.scanThrough('>', 'other')
    throw new SheetplanError('dtd_not_allowed', `${this.part} has a DTD, which no workbook may have.`)
  }

  private scanThrough(ending: string, token: Token): Token | undefined {
    const at = this.text.indexOf(ending, this.from + 2)
    if (at < 0) return undefined
    this.to = at + ending.length
    return token
  }

  private scanEndTag(): Token | undefined {
    const { text, from } = this
    let at = from + 2
    while (at < text.length && text.charCodeAt(at) !== GREATER) at++
    if (at === text.length) return undefined
    const [name, expected] = [text.slice(from + 2, at), this.open.pop()]
    if (name !== expected && name.trimEnd() !== expected) throw this.malformed()
    this.to = at + 1
    return 'close'
  }

  private scanStartTag(): Token | undefined {
    const { text, from, bounds } = this
    const { length } = text
    let at = from + 1
    let local = at
    let code = 0
    for (; at < length && (code = text.charCodeAt(at)) > SPACE && code !== GREATER && code !== SLASH; at++) {
      if (code === COLON) local = at + 1
    }
    const nameEnd = at
    let count = 0
    for (; ; at++) {
      while (at < length && (code = text.charCodeAt(at)) <= SPACE) at++
      if (at >= length) return undefined
      if (code === GREATER || code === SLASH) break
      bounds[count++] = at
      while (at < length && (code = text.charCodeAt(at)) > SPACE && code !== EQUALS && code !== GREATER) at++
      bounds[count++] = at
      while (at < length && (code = text.charCodeAt(at)) <= SPACE) at++
      if (at < length && code !== EQUALS) throw this.malformed()
      for (at++; at < length && (code = text.charCodeAt(at)) <= SPACE;) at++
      if (at >= length) return undefined
      if (code !== QUOTE && code !== APOSTROPHE) throw this.malformed()
      bounds[count++] = ++at
      while (at < length && text.charCodeAt(at) !== code) at++
      bounds[count++] = at
      if (count > 4096) throw this.malformed()
    }
    if (code === SLASH && ++at === length) return undefined
    if (nameEnd === local || text.charCodeAt(at) !== GREATER) throw this.malformed()
    this.to = at + 1
    this.attributeCount = count / 4
    this.name = text.slice(from + 1, nameEnd)
    this.localName = local === from + 1 ? this.name : text.slice(local, nameEnd)
    this.selfClosing = code === SLASH
    if (this.hasBareBreaks && this.name === 'br') return 'other'
    const { maxXmlDepth } = this.allowance
    if (this.open.length >= maxXmlDepth) {
      throw limitExceeded('maxXmlDepth', maxXmlDepth, `${this.part} nests elements ${this.open.length + 1} deep`)
    }
    if (!this.selfClosing) this.open.push(this.name)
    return 'open'
  }

  private refill(): boolean {
    const keep = Math.min(this.from, this.keepFrom - this.dropped)
    const kept = this.text.slice(keep)
    if (kept.length > this.allowance.maxHeldText) throw this.allowance.tooMuchToHold(this.part)
    const pieces = [kept]
    let added = 0
    // Doubling keeps the time linear when one token spans many pieces.
    while (added <= kept.length && (added === 0 || kept.length + added <= this.allowance.maxHeldText)) {
      const piece = this.pieces.next()
      if (piece.done) break
      pieces.push(piece.value)
      added += piece.value.length
    }
    if (added === 0) return false
    this.text = pieces.join('')
    this.dropped += keep
    this.to = this.from -= keep
    return true
  }

  private malformed(): SheetplanError {
    const near = JSON.stringify(this.text.slice(this.from, this.from + 40))
    return damaged(`${this.part} is not well-formed XML at character ${this.start}, ${near}`)
  }
}
