import { SheetplanError } from '../grid/errors.js'
import { didYouMean } from '../grid/matching.js'
import { findName, findRange, selectors } from '../plan/refs/selectors.js'
import { isWorkbookRef } from '../plan/refs/shapes.js'
import type { WorkbookModel } from '../plan/models/types.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import { formatArea } from '../grid/address.js'
import { parseSheetArea } from '../formula/sheet-names.js'

/** The name of each ref that a model's `find` returns. Nested ones are joined by dots, as in `balance.cash`. */
export type RefName<Refs, Depth extends unknown[] = []> = unknown extends Refs
  ? string
  : Depth['length'] extends 5
    ? never
    : Refs extends readonly (infer Item)[]
      ? Under<`${number}`, Item, Depth>
      : Refs extends object
        ? { [Key in keyof Refs & (string | number)]: Under<`${Key}`, Refs[Key], Depth> }[keyof Refs & (string | number)]
        : never

type Under<Key extends string, Member, Depth extends unknown[]> = Member extends WorkbookRef
  ? Key
  : `${Key}.${RefName<Member, [...Depth, 0]>}`

/** The ref that goes by a name. */
export type RefAt<Refs, Name> = Name extends keyof Refs
  ? Refs[Name]
  : Name extends `${infer Key extends keyof Refs & string}.${infer Rest}`
    ? RefAt<Refs[Key], Rest>
    : WorkbookRef

/** A model's refs by their names. */
export class RefNames {
  readonly all: unknown
  readonly #modelName: string
  readonly #byName = new Map<string, WorkbookRef>()

  constructor(model: WorkbookModel) {
    this.#modelName = model.name
    this.all = model.find(selectors)
    const seen = new Set<unknown>()
    const visit = (value: unknown, name: string): void => {
      if (isWorkbookRef(value)) this.#byName.set(name, value)
      else if (typeof value === 'object' && value !== null && !seen.has(value)) {
        seen.add(value)
        for (const [key, member] of Object.entries(value)) visit(member, name === '' ? key : `${name}.${key}`)
        seen.delete(value)
      }
    }
    visit(this.all, '')
  }

  get refs(): WorkbookRef[] {
    return [...this.#byName.values()]
  }

  /** Also takes a ref, or an address with its sheet. */
  get(target: string | WorkbookRef): WorkbookRef {
    if (typeof target !== 'string') return refOf(target)
    const ref = this.#byName.get(target) ?? refOfAddress(target)
    if (ref) return ref
    const near = didYouMean(target, this.#byName.keys())
    throw new SheetplanError('unknown_ref', `The model ${this.#modelName} has no ref ${JSON.stringify(target)}.${near}`)
  }
}

/** A ref, an address such as `'P&L'!B2`, or a defined name. */
export function refOf(target: string | WorkbookRef): WorkbookRef {
  if (typeof target === 'string') return refOfAddress(target) ?? findName(target)
  if (isWorkbookRef(target)) return target
  throw new SheetplanError(
    'invalid_argument',
    `Expected a ref or its name, but found a value of type ${typeof target}.`,
  )
}

function refOfAddress(text: string): WorkbookRef | undefined {
  const area = parseSheetArea(text)
  return area?.sheetName === undefined ? undefined : findRange({ sheetName: area.sheetName, address: formatArea(area) })
}
