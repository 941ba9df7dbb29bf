import { Digest } from '../../../adapter/cells/digest.js'
import { attributeNames } from '../../xlsx/xml/attributes.js'
import type { XmlElement } from '../../xlsx/xml/element.js'

const GUID = /\{[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\}/i
const idAttributes = new Map(
  Object.entries({ threadedComment: ['id', 'parentId'], mention: ['mentionId'], cfRule: ['id'] }),
)

/** Another GUID for the one in `text`. It follows from the old one, so ids that paired up still do, in every run. */
export function renewedId(text: string, salt: string): string {
  return text.replace(GUID, (old) => {
    const half = (n: number): string => new Digest().value(`${n}${old.toUpperCase()}${salt}`).hex().slice(0, 16)
    return (half(0) + half(1)).toUpperCase().replace(/(.{8})(.{4}).(.{3}).(.{3})(.{12})/, '{$1-$2-4$3-8$4-$5}')
  })
}

/** Gives a copy its own ids, where they have to be unique in the workbook. `salt` tells it from other copies. */
export function renewIds(root: XmlElement, salt: string): void {
  for (const element of [root, ...root.descendants()]) {
    const { localName, attributes } = element
    // The two halves of a data bar pair up by an id, and so do a thread and the author of its note.
    if ((localName === 'id' || localName === 'author') && GUID.test(element.text))
      element.setText(renewedId(element.text, salt))
    if (!attributes.includes('{')) continue
    const names = attributeNames(attributes).filter(
      (name) => name.endsWith(':uid') || idAttributes.get(localName)?.includes(name),
    )
    for (const name of names) element.set(name, renewedId(element.get(name) ?? '', salt))
  }
}

function declarationsAt(element: XmlElement | undefined): Map<string, string | undefined> {
  if (!element) return new Map()
  const declarations = declarationsAt(element.parent)
  for (const name of attributeNames(element.attributes))
    if (/^xmlns(:|$)/.test(name)) declarations.set(name, element.get(name))
  return declarations
}

/** Puts a copy of an element into `parent`, which may be in another part, with the namespaces that it needs there. */
export function copyInto(parent: XmlElement, element: XmlElement, before?: XmlElement): XmlElement {
  const copy = element.clone(parent)
  const known = declarationsAt(parent)
  let markup: string | undefined
  for (const [name, namespace] of declarationsAt(element)) {
    if (known.get(name) === namespace) continue
    markup ??= element.toString()
    if (name === 'xmlns' || new RegExp(`[<\\s"]${name.slice('xmlns:'.length)}[:"]`).test(markup))
      copy.set(name, namespace)
  }
  return parent.insert(copy, before)
}

/** The element under `root` that stands where `list` does in its own part. It is made, empty, if need be. */
export function counterpartIn(root: XmlElement, list: XmlElement): XmlElement {
  if (!list.parent) return root
  const parent = counterpartIn(root, list.parent)
  const found = parent.children(list.localName).find((other) => other.get('uri') === list.get('uri'))
  if (found) return found
  const made = copyInto(parent, list)
  made.setNodes([])
  return made
}
