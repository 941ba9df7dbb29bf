import type { Journal } from '../../store/journal.js'
import {
  attributeNames,
  isTrue,
  readAttribute,
  toNumber,
  withAttributes,
  type Attributes,
  type AttributeValue,
} from './attributes.js'
import { escapeText, unescapeText } from './escape.js'
import { cdataText } from './scanner.js'
import { childRanks } from './schema-order.js'

/** An element, or any other markup exactly as it was written. */
export type XmlNode = XmlElement | string

export interface XmlOwner {
  /** Notes that the tree is about to change, and gives the journal in which to record how. */
  edit(): Journal
}

/**
 * An element that writes itself back exactly as it was read. Elements are looked up by local name, whatever
 * their prefix. Every change is journalled, and none but `remove` takes time for each sibling.
 */
export class XmlElement {
  parent: XmlElement | undefined

  /** `endTag` is empty for an element that closes itself. Change these fields through the methods only. */
  constructor(
    private readonly owner: XmlOwner,
    readonly name: string,
    public attributes: string,
    public nodes: XmlNode[],
    private readonly endTag: string,
  ) {
    for (const node of nodes) if (typeof node !== 'string') node.parent = this
  }

  get localName(): string {
    return this.name.slice(this.name.indexOf(':') + 1)
  }

  /** With its colon, or empty. */
  get prefix(): string {
    return this.name.slice(0, this.name.indexOf(':') + 1)
  }

  /** An attribute, unescaped as XML. `_xHHHH_` is left for `decodeXstring`. */
  get(name: string): string | undefined {
    return readAttribute(this.attributes, name)
  }

  number(name: string): number | undefined {
    return toNumber(this.get(name))
  }

  flag(name: string, fallback = false): boolean {
    const value = this.get(name)
    return value === undefined ? fallback : isTrue(value)
  }

  /** `r:id`, whatever its prefix. */
  get relationshipId(): string | undefined {
    const name = attributeNames(this.attributes).find((other) => other.endsWith(':id') && other !== 'xmlns:id')
    return name && this.get(name)
  }

  /** The text directly inside, unescaped as XML. */
  get text(): string {
    let text = ''
    for (const node of this.nodes) {
      if (typeof node !== 'string') continue
      if (node.startsWith('<![CDATA[')) text += cdataText(node)
      else if (!node.startsWith('<')) text += unescapeText(node)
    }
    return text
  }

  child(localName: string): XmlElement | undefined {
    return this.nodes.find((node): node is XmlElement => typeof node !== 'string' && node.localName === localName)
  }

  children(localName?: string): XmlElement[] {
    return this.nodes.filter(
      (node): node is XmlElement => typeof node !== 'string' && (!localName || node.localName === localName),
    )
  }

  /** In document order; all of them if no name is given. */
  descendants(...localNames: string[]): XmlElement[] {
    const found: XmlElement[] = []
    const waiting = this.children().reverse()
    for (let element; (element = waiting.pop());) {
      if (localNames.length === 0 || localNames.includes(element.localName)) found.push(element)
      for (const child of element.children().reverse()) waiting.push(child)
    }
    return found
  }

  set(name: string, value: AttributeValue): this {
    return this.setAll({ [name]: value })
  }

  setAll(attributes: Attributes): this {
    const markup = withAttributes(this.attributes, attributes)
    if (markup !== this.attributes) this.owner.edit().assign<XmlElement, 'attributes'>(this, 'attributes', markup)
    return this
  }

  /** Replaces all that is inside. */
  setText(text: string): this {
    if (text !== this.text || this.nodes.length > 1) this.setNodes(text === '' ? [] : [escapeText(text)])
    return this
  }

  setNodes(nodes: XmlNode[]): void {
    const journal = this.owner.edit()
    journal.assign<XmlElement, 'nodes'>(this, 'nodes', nodes)
    for (const node of nodes) if (typeof node !== 'string') journal.assign(node, 'parent', this)
  }

  /** Adds a child where the schema wants it, or else last. A name with no prefix takes this element's. */
  add(name: string, attributes: Attributes = {}): XmlElement {
    return this.insert(this.create(name, attributes))
  }

  /** The first child of this name, added if there is none. */
  ensure(localName: string): XmlElement {
    return this.child(localName) ?? this.add(localName)
  }

  /** An element that is fit to be a child of this one, but is not inserted yet. */
  create(name: string, attributes: Attributes = {}): XmlElement {
    const qualified = name.includes(':') ? name : this.prefix + name
    return new XmlElement(this.owner, qualified, withAttributes('', attributes), [], '')
  }

  /** Inserts an element of this part that has no place: before `sibling`, or else as `add` does. */
  insert(element: XmlElement, sibling?: XmlElement): XmlElement {
    const index = sibling ? this.nodes.indexOf(sibling) : this.placeFor(element)
    const journal = this.owner.edit()
    this.nodes.splice(index, 0, element)
    journal.record(() => this.nodes.splice(index, 1))
    journal.assign(element, 'parent', this)
    return element
  }

  /** To remove many siblings, use `removeChildren`. */
  remove(): void {
    const { parent } = this
    const index = parent?.nodes.lastIndexOf(this) ?? -1
    if (!parent || index < 0) return
    parent.nodes.splice(index, 1)
    this.owner.edit().record(() => parent.nodes.splice(index, 0, this))
  }

  removeChildren(test: (child: XmlElement) => boolean): void {
    const kept = this.nodes.filter((node) => typeof node === 'string' || !test(node))
    if (kept.length < this.nodes.length) this.setNodes(kept)
  }

  /** A deep copy for the part that `home` is in, not inserted anywhere. */
  clone(home: XmlElement = this): XmlElement {
    const nodes = this.nodes.map((node) => (typeof node === 'string' ? node : node.clone(home)))
    return new XmlElement(home.owner, this.name, this.attributes, nodes, this.endTag)
  }

  toString(): string {
    const start = `<${this.name}${this.attributes}`
    if (this.nodes.length === 0 && this.endTag === '') return `${start}/>`
    return `${start}>${this.nodes.join('')}${this.endTag || `</${this.name}>`}`
  }

  private placeFor(element: XmlElement): number {
    const ranks = childRanks(this.localName)
    const rank = ranks?.get(element.localName)
    if (!ranks || rank === undefined) return this.nodes.length
    const comesFirst = (node: XmlNode): boolean => {
      if (typeof node === 'string') return false
      // Content for newer versions stands where the element that it wraps would.
      const ranked = node.localName === 'AlternateContent' ? node.children()[0]?.children()[0] : node
      return (ranks.get(ranked?.localName ?? '') ?? Infinity) <= rank
    }
    return this.nodes.findLastIndex(comesFirst) + 1
  }
}
