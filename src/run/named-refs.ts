import type { WorkbookModel } from '../plan/models/types.js'
import { selectors } from '../plan/refs/selectors.js'
import { isWorkbookRef } from '../plan/refs/shapes.js'
import type { WorkbookRef } from '../plan/refs/types.js'

export type NamedRefs = ReadonlyMap<string, WorkbookRef>

/** What a model's `find` returns, under flat names such as `rate` and `costs.rent`. */
export function namedRefsOf(model: WorkbookModel): NamedRefs {
  const named = new Map<string, WorkbookRef>()
  const ancestors = new Set<unknown>()
  const visit = (value: unknown, name: string): void => {
    if (isWorkbookRef(value)) named.set(name || value.label, value)
    else if (typeof value === 'object' && value !== null && !ancestors.has(value)) {
      ancestors.add(value)
      for (const [key, member] of Object.entries(value)) {
        // Brackets keep the key `a.b` apart from `b` within `a`.
        const step = /[.[]|^$/.test(key) ? `[${JSON.stringify(key)}]` : name ? `.${key}` : key
        visit(member, name + step)
      }
      ancestors.delete(value)
    }
  }
  visit(model.find(selectors), '')
  return named
}
