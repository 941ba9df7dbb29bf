import { parseSheetArea } from '../../formula/sheet-names.js'
import { parseArea, rangeOfArea, type Area } from '../../grid/address.js'
import { object } from '../shapes/containers.js'
import { text, trimmed } from '../shapes/leaves.js'
import { membersOf, Mismatch, optional, refine, type Shape } from '../shapes/shape.js'
import { columnRef, labelRef, nameRef, rangeRef, rowsRef, selectRef, tableRef, textRef } from './shapes.js'
import type {
  WorkbookColumnRef,
  WorkbookColumnSelector,
  WorkbookFindNamespace,
  WorkbookFindWorkbook,
  WorkbookLabelRef,
  WorkbookLabelSelector,
  WorkbookNameRef,
  WorkbookRangeRef,
  WorkbookRangeSelector,
  WorkbookRef,
  WorkbookRowsRef,
  WorkbookRowsSelector,
  WorkbookTableRef,
  WorkbookTableSelector,
  WorkbookTarget,
} from './types.js'

const rangeSelector = refine(
  object({ sheetName: trimmed, address: optional(text), startAddress: optional(text), endAddress: optional(text) }),
  ({ sheetName, address, startAddress, endAddress }, context) => {
    if (
      (address === undefined) === (startAddress === undefined) ||
      (address !== undefined && endAddress !== undefined)
    ) {
      throw new Mismatch(' needs either address, or startAddress with an optional endAddress.')
    }
    let range = { sheetName, startAddress: address ?? startAddress, endAddress: address ?? endAddress ?? startAddress }
    const colon = address?.indexOf(':') ?? -1
    if (address && colon >= 0) {
      const wholeLines = /^\s*(\$?[a-z]+:\$?[a-z]+|\$?\d+:\$?\d+)\s*$/i.test(address) && parseArea(address.trim())
      range = wholeLines
        ? rangeOfArea({ sheetName, ...wholeLines })
        : { sheetName, startAddress: address.slice(0, colon), endAddress: address.slice(colon + 1) }
    }
    try {
      return rangeRef.read({ kind: 'range', range }, context)
    } catch (thrown) {
      // Name the field as the caller wrote it.
      if (thrown instanceof Mismatch)
        thrown.path = address === undefined ? thrown.path.replace('.range', '') : '.address'
      throw thrown
    }
  },
)

/** Headers are often years. */
const header: Shape<string> = {
  ...trimmed,
  read: (value, context) => trimmed.read(Number.isFinite(value) ? String(value) : value, context),
}

const labelSelector = refine(
  object({ label: trimmed, sheetName: optional(trimmed), column: optional(header) }),
  ({ label, ...rest }, context) => labelRef.read({ kind: 'label', text: label, ...rest }, context),
)

/**
 * Cells at a fixed address, such as `B2`, `B2:C3` or `B:B`.
 *
 * @example
 * ```ts
 * import { findRange } from 'sheetplan'
 *
 * console.log(findRange({ sheetName: 'Loan', address: 'b2:c9' }).label) // Loan!B2:C9
 * ```
 */
export function findRange(selector: WorkbookRangeSelector): WorkbookRangeRef {
  return selectRef(rangeSelector, 'findRange', selector)
}

/**
 * The cells behind a defined name.
 *
 * @example
 * ```ts
 * import { findName } from 'sheetplan'
 *
 * console.log(findName('Payment').label) // Payment
 * ```
 */
export function findName(name: string): WorkbookNameRef {
  return selectRef(nameRef, 'findName', { kind: 'name', name })
}

/**
 * The value cell to the right of a label, filled or empty, or the cell under the header `column` in the label's row.
 *
 * @example
 * ```ts
 * import { findByLabel } from 'sheetplan'
 *
 * console.log(findByLabel({ label: 'Sales', sheetName: 'Plan', column: 2025 }).label) // Plan!Sales (2025)
 * ```
 */
export function findByLabel(selector: WorkbookLabelSelector): WorkbookLabelRef {
  return selectRef(labelSelector, 'findByLabel', selector)
}

/**
 * A declared table, or plain cells under a header row.
 *
 * @example
 * ```ts
 * import { findTable } from 'sheetplan'
 *
 * console.log(findTable({ headers: ['Id', 'Status'] }).label) // table with Id, Status
 * ```
 */
export function findTable(selector: WorkbookTableSelector): WorkbookTableRef {
  return selectRef(tableRef, 'findTable', { ...selector, kind: 'table' })
}

/**
 * The data cells of one column of a table.
 *
 * @example
 * ```ts
 * import { findColumn, findTable } from 'sheetplan'
 *
 * console.log(findColumn({ table: findTable({ name: 'Sales' }), name: 'Amount' }).label) // Sales.Amount
 * ```
 */
export function findColumn(selector: WorkbookColumnSelector): WorkbookColumnRef {
  return selectRef(columnRef, 'findColumn', { ...withTableRef(selector), kind: 'column' })
}

/**
 * The data rows that pass a filter.
 *
 * @example
 * ```ts
 * import { findRows } from 'sheetplan'
 *
 * const large = findRows({ table: 'Sales', where: { column: 'Qty', op: 'gt', value: 5 } })
 * console.log(large.label) // Sales rows where Qty gt 5
 * ```
 */
export function findRows(selector: WorkbookRowsSelector): WorkbookRowsRef {
  const { where: given } = membersOf(selector)
  const [where, ...and] = Array.isArray(given) ? (given as unknown[]) : [given]
  return selectRef(rowsRef, 'findRows', {
    ...withTableRef(selector),
    where,
    ...(and.length > 0 && { and }),
    kind: 'rows',
  })
}

function withTableRef(selector: object): object {
  const { table } = membersOf(selector)
  return typeof table === 'string' ? { ...selector, table: tableOfTarget(table) } : selector
}

/** The ref for a target. Anything but a string is left for the caller's own check. */
export function refOfTarget(target: WorkbookTarget): WorkbookRef {
  if (typeof target !== 'string') return target
  const { sheetName, ...area } = parseSheetArea(target) ?? {}
  if (!sheetName) return selectRef(textRef, 'A target', { kind: 'text', text: target })
  return findRange(rangeOfArea({ ...(area as Area), sheetName }))
}

/** The ref for a target where a table is wanted. */
export function tableOfTarget(target: WorkbookTableRef | string): WorkbookTableRef {
  return typeof target === 'string' ? selectRef(tableRef, 'A table', { kind: 'table', text: target }) : target
}

export const selectors: WorkbookFindWorkbook = Object.freeze({
  findTable,
  findColumn,
  findRange,
  findName,
  findRows,
  findByLabel,
})

/**
 * The selectors under their long and short names: `find.table` is `findTable`.
 *
 * @example
 * ```ts
 * import { find } from 'sheetplan'
 *
 * console.log(find.byLabel({ label: 'Rate' }).label) // Rate
 * ```
 */
export const find: WorkbookFindNamespace = Object.freeze({
  ...selectors,
  table: findTable,
  column: findColumn,
  range: findRange,
  name: findName,
  rows: findRows,
  byLabel: findByLabel,
})
