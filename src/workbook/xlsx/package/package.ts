import { attributeNames, type Attributes } from '../xml/attributes.js'
import type { XmlElement } from '../xml/element.js'
import { XML_DECLARATION } from '../xml/tree.js'
import { contentTypeOf, PACKAGE_RELATIONSHIPS, TRANSITIONAL, type Namespaces } from './namespaces.js'
import {
  CONTENT_TYPES,
  PACKAGE_ROOT,
  partKey,
  relationshipsPartOf,
  relativeTarget,
  resolveTarget,
} from './part-names.js'
import { Parts } from './parts.js'

const RELATIONSHIPS_TYPE = 'application/vnd.openxmlformats-package.relationships+xml'

export interface Relationship {
  readonly id: string
  /** The last word of its type, such as `drawing`, `table` or `pivotCacheDefinition`. */
  readonly kind: string
  /** Undefined when it points outside the file, or at a part that is missing. */
  readonly part: string | undefined
  readonly element: XmlElement
}

/** The parts of a file, with their relationships and content types. Every change is journalled. */
export class Package extends Parts {
  /** What new parts use, so that they match the rest of the file. */
  namespaces: Namespaces = TRANSITIONAL

  relationships(source: string): Relationship[] {
    const name = this.find(relationshipsPartOf(source))
    if (name === undefined) return []
    return this.xml(name)
      .children('Relationship')
      .map((element) => {
        const target = element.get('TargetMode') === 'External' ? undefined : element.get('Target')
        return {
          id: element.get('Id') ?? '',
          kind: element.get('Type')?.split('/').at(-1) ?? '',
          part: target === undefined ? undefined : this.find(resolveTarget(source, target)),
          element,
        }
      })
  }

  /** The parts of one kind that `source` points at. */
  related(source: string, kind: string): string[] {
    return this.relationships(source).flatMap((other) => (other.kind === kind ? (other.part ?? []) : []))
  }

  /**
   * Adds a spreadsheet part with its content type and a relationship from `source`, whose id is returned.
   * `kind` is `worksheet`, `table` and so on; `root` names the root element, which holds the markup `content`.
   */
  addPart(source: string, kind: string, name: string, root: string, content = ''): string {
    this.put(name, `${XML_DECLARATION}<${root} xmlns="${this.namespaces.main}">${content}</${root}>`)
    return this.link(source, name, `${this.namespaces.relationships}/${kind}`, contentTypeOf(kind))
  }

  /** Gives a new part its content type and a relationship from `source`, whose id is returned. */
  link(source: string, name: string, type: string, contentType: string): string {
    this.removeContentType(name)
    this.xml(CONTENT_TYPES).add('Override', { PartName: `/${name}`, ContentType: contentType })
    const target = relativeTarget(source, name)
    // A file may already point at a part that it lacks.
    this.relationshipList(source).removeChildren((element) => element.get('Target') === target)
    return this.relate(source, { Type: type, Target: target })
  }

  /** Adds a relationship from `source`, and returns its id. */
  relate(source: string, attributes: Attributes): string {
    const list = this.relationshipList(source)
    const taken = new Set(list.children().map((element) => element.get('Id')))
    let number = taken.size + 1
    while (taken.has(`rId${number}`)) number++
    list.add('Relationship', { Id: `rId${number}`, ...attributes })
    return `rId${number}`
  }

  /** Copies a part with its content type, but with no relationship to or from it. Returns the name of the copy. */
  copyPart(name: string): string {
    const [, stem = name, extension = ''] = /^(.*?)\d*(\.[^./]*)?$/.exec(name) ?? []
    const newName = this.freeName(stem, extension)
    this.putCopy(name, newName)
    this.removeContentType(newName)
    const types = this.xml(CONTENT_TYPES)
    const own = types.children('Override').find((element) => partKey(element.get('PartName') ?? '') === partKey(name))
    if (own) types.add('Override', { PartName: `/${newName}`, ContentType: own.get('ContentType') })
    return newName
  }

  /** The root of the part that lists the relationships of `source`, made if need be. */
  relationshipList(source: string): XmlElement {
    const name = relationshipsPartOf(source)
    if (this.find(name)) return this.xml(name)
    this.put(name, `${XML_DECLARATION}<Relationships xmlns="${PACKAGE_RELATIONSHIPS}"/>`)
    const types = this.xml(CONTENT_TYPES)
    // Some writers give each such list its content type by name.
    if (!types.children('Default').some((element) => element.get('Extension')?.toLowerCase() === 'rels')) {
      this.removeContentType(name)
      types.add('Override', { PartName: `/${name}`, ContentType: RELATIONSHIPS_TYPE })
    }
    return this.xml(name)
  }

  /** Sets `r:id` on an element that has its place in a part, and declares the prefix if need be. */
  setRelationshipId(element: XmlElement, id: string): void {
    for (let scope: XmlElement | undefined = element; scope; scope = scope.parent) {
      for (const name of attributeNames(scope.attributes)) {
        if (!name.startsWith('xmlns:') || scope.get(name) !== this.namespaces.relationships) continue
        element.set(`${name.slice('xmlns:'.length)}:id`, id)
        return
      }
    }
    element.setAll({ 'xmlns:r': this.namespaces.relationships, 'r:id': id })
  }

  /** Removes a part with its content type, the relationships of `source` to it, and the parts that only it led to. */
  removePart(source: string, name: string): void {
    const beyond = this.reachableFrom(name)
    for (const { part, element } of this.relationships(source)) if (part === name) element.remove()
    const list = relationshipsPartOf(source)
    if (this.find(list) && this.xml(list).children().length === 0) this.drop(list)
    this.drop(name)
    if (beyond.size === 1) return
    const inUse = this.reachableFrom(PACKAGE_ROOT)
    for (const part of beyond) if (!inUse.has(part)) this.drop(part)
  }

  private reachableFrom(start: string): Set<string> {
    const reached = new Set([start])
    for (const source of reached) for (const { part } of this.relationships(source)) if (part) reached.add(part)
    return reached
  }

  private drop(name: string): void {
    for (const part of [name, relationshipsPartOf(name)]) {
      this.delete(part)
      this.removeContentType(part)
    }
  }

  private removeContentType(name: string): void {
    const key = partKey(name)
    this.xml(CONTENT_TYPES).removeChildren((element) => partKey(element.get('PartName') ?? '') === key)
  }
}
