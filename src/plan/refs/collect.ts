import { isWorkbookRef } from './shapes.js'
import type { WorkbookRef, WorkbookRowsRef } from './types.js'

/**
 * Every ref in a structure of objects and arrays, depth first and once each, with the rows and tables behind them.
 *
 * @example
 * ```ts
 * import { collectWorkbookRefs, findName } from 'sheetplan'
 *
 * console.log(collectWorkbookRefs({ inputs: [findName('Rate'), findName('Term')] }).length) // 2
 * ```
 */
export function collectWorkbookRefs(value: unknown): WorkbookRef[] {
  return walkRefs(value).refs
}

/** The refs in a structure, and the objects and arrays that it is made of. */
export function walkRefs(root: unknown): { refs: WorkbookRef[]; containers: Set<object> } {
  const refs = new RefSet()
  const containers = new Set<object>()
  const pending = [root]
  while (pending.length > 0) {
    const value = pending.pop()
    if (isWorkbookRef(value)) {
      refs.add(value)
      if (value.kind === 'column') pending.push(value.table, value.rows)
      else if (value.kind === 'rows') pending.push(value.table)
    } else if (typeof value === 'object' && value !== null && !containers.has(value) && !ArrayBuffer.isView(value)) {
      containers.add(value)
      for (const member of Object.values(value).reverse()) pending.push(member)
    }
  }
  return { refs: refs.values, containers }
}

/** Refs in order of arrival, told apart by kind and id. */
export class RefSet {
  readonly values: WorkbookRef[] = []
  readonly #idsByKind: Partial<Record<WorkbookRef['kind'], Set<string>>> = {}

  has(ref: WorkbookRef): boolean {
    return this.#idsByKind[ref.kind]?.has(ref.id) ?? false
  }

  /** False if it was there already. */
  add(ref: WorkbookRef): boolean {
    const ids = (this.#idsByKind[ref.kind] ??= new Set())
    const isNew = ids.size < ids.add(ref.id).size
    if (isNew) this.values.push(ref)
    return isNew
  }
}

export function distinctRefs(refs: readonly WorkbookRef[]): readonly WorkbookRef[] {
  if (refs.length < 2) return Object.freeze(refs)
  const distinct = new RefSet()
  for (const ref of refs) distinct.add(ref)
  return Object.freeze(distinct.values)
}

/** The row selection that a ref is, or is narrowed to. */
export function filterOf(ref: WorkbookRef): WorkbookRowsRef | undefined {
  return ref.kind === 'rows' ? ref : ref.kind === 'column' ? ref.rows : undefined
}
