import type { Journal } from '../../store/journal.js'
import type { Allowance } from '../allowance.js'
import { damaged } from '../errors.js'
import { XmlElement, type XmlNode, type XmlOwner } from './element.js'
import { XmlScanner } from './scanner.js'

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n'

/** A pivot lists every distinct value of its source here. No edit looks at them, and they can run to millions. */
const UNPARSED = 'sharedItems'

export interface TreeContext {
  readonly journal: Journal
  readonly allowance: Allowance
}

/** One part, parsed once and edited in place. */
export class XmlTree implements XmlOwner {
  readonly root: XmlElement
  /** Something was set, though perhaps set back since. */
  touched = false
  /** How much of the file's allowance of nodes it has used. */
  readonly size: number
  private readonly nodes: XmlNode[]

  constructor(
    private readonly source: string,
    part: string,
    private readonly context: TreeContext,
  ) {
    ;({ nodes: this.nodes, size: this.size } = parse(new XmlScanner([source], part, context.allowance), this))
    const root = this.nodes.find((node) => typeof node !== 'string')
    if (!root) throw damaged(`${part} holds no XML`)
    this.root = root
  }

  get changed(): boolean {
    return this.touched && this.toString() !== this.source
  }

  edit(): Journal {
    const { journal } = this.context
    journal.assign<XmlTree, 'touched'>(this, 'touched', true)
    return journal
  }

  toString(): string {
    return this.touched ? this.nodes.join('') : this.source
  }
}

function parse(scanner: XmlScanner, owner: XmlOwner): { nodes: XmlNode[]; size: number } {
  const nodes: XmlNode[] = []
  const open: { name: string; attributes: string; firstNode: number }[] = []
  let count = 0
  for (let token; (token = scanner.next()) !== 'end';) {
    const closed = token === 'close' ? open.pop() : undefined
    if (closed) {
      nodes.push(new XmlElement(owner, closed.name, closed.attributes, nodes.splice(closed.firstNode), scanner.markup))
      continue
    }
    if (token !== 'open') nodes.push(scanner.markup)
    else if (scanner.selfClosing) nodes.push(new XmlElement(owner, scanner.name, scanner.attributes, [], ''))
    else if (scanner.localName === UNPARSED) nodes.push(scanner.readMarkup())
    else open.push({ name: scanner.name, attributes: scanner.attributes, firstNode: nodes.length })
    scanner.allowance.checkNodes((count += token === 'open' ? 1 : 0.25), scanner.part)
  }
  scanner.allowance.useNodes(count)
  return { nodes, size: count }
}
