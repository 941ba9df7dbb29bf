import { canonicalAddress, inOrder } from '../shapes/addresses.js'
import { byKind, list, nonEmpty, object, ofKind, type Fields, type ObjectOf } from '../shapes/containers.js'
import { valueInput } from '../shapes/dates.js'
import { oneOf, text, trimmed } from '../shapes/leaves.js'
import {
  attempt,
  isObject,
  Mismatch,
  optional,
  readAs,
  refine,
  titled,
  within,
  type JsonSchema,
  type ReadContext,
  type Shape,
} from '../shapes/shape.js'
import type {
  WorkbookColumnRef,
  WorkbookLabelRef,
  WorkbookNameRef,
  WorkbookRangeRef,
  WorkbookRef,
  WorkbookRowsRef,
  WorkbookTableRef,
  WorkbookTextRef,
} from './types.js'

/** The refs made here. They are frozen and canonical, so they need no second look. */
const made = new WeakSet<object>()

/**
 * A ref is always rebuilt from its selector, so an `id` or `label` that comes with it counts for nothing.
 * Ids are built from JSON arrays, which end unambiguously, so two selectors never share one.
 */
function refOfKind<Ref extends WorkbookRef, F extends Fields>(
  kind: Ref['kind'],
  fields: F,
  build: (selector: ObjectOf<F>) => Omit<Ref, 'column'>,
  schema?: JsonSchema,
): Shape<Ref> {
  const data = ofKind(kind, { id: optional(text), label: optional(text), ...fields })
  const rebuilt = refine(data, (selector, context) => register(build(selector as ObjectOf<F>) as Ref, context), schema)
  return titled(`${kind}Ref`, {
    read: (value, context) => (isMade(value) && value.kind === kind ? (value as Ref) : rebuilt.read(value, context)),
    schema: rebuilt.schema,
  })
}

function register<Ref extends WorkbookRef>(ref: Ref, { refs }: ReadContext): Ref {
  const known = refs?.get(ref.id)
  if (known) return known as Ref
  if (ref.kind === 'table' || ref.kind === 'rows') {
    Object.defineProperty(ref, 'column', { value: (name: string) => columnOf(ref, name) })
  }
  made.add(Object.freeze(ref))
  refs?.set(ref.id, ref)
  return ref
}

function columnOf(owner: WorkbookTableRef | WorkbookRowsRef, name: string): WorkbookColumnRef {
  const parents = owner.kind === 'rows' ? { table: owner.table, rows: owner } : { table: owner }
  return selectRef(columnRef, `A column of ${owner.label}`, { kind: 'column', name, ...parents })
}

function isMade(value: unknown): value is WorkbookRef {
  return made.has(value as object)
}

function anyRequired(...keys: string[]): JsonSchema {
  return { anyOf: keys.map((key) => ({ required: [key] })) }
}

const maybeName = optional(trimmed)

export const rangeRef: Shape<WorkbookRangeRef> = refOfKind(
  'range',
  { range: inOrder(object({ sheetName: trimmed, startAddress: canonicalAddress, endAddress: canonicalAddress })) },
  ({ range }) => {
    const { sheetName, startAddress, endAddress } = range
    const label = `${sheetName}!${startAddress}${startAddress === endAddress ? '' : `:${endAddress}`}`
    return { kind: 'range', id: `range:${label}`, label, range }
  },
)

export const nameRef: Shape<WorkbookNameRef> = refOfKind('name', { name: trimmed }, ({ name }) => ({
  kind: 'name',
  id: `name:${name}`,
  label: name,
  name,
}))

export const labelRef: Shape<WorkbookLabelRef> = refOfKind(
  'label',
  { text: trimmed, sheetName: maybeName, column: maybeName },
  ({ text, sheetName, column }) => ({
    kind: 'label',
    id: `label:${JSON.stringify([text, sheetName, column])}`,
    label: `${sheetName ? `${sheetName}!` : ''}${text}${column ? ` (${column})` : ''}`,
    text,
    ...(sheetName && { sheetName }),
    ...(column && { column }),
  }),
)

export const textRef: Shape<WorkbookTextRef> = refOfKind('text', { text: trimmed }, ({ text }) => ({
  kind: 'text',
  id: `text:${text}`,
  label: text,
  text,
}))

export const tableRef: Shape<WorkbookTableRef> = refOfKind(
  'table',
  { name: maybeName, sheetName: maybeName, headers: optional(nonEmpty(trimmed, 'header')), text: maybeName },
  ({ name, sheetName, headers, text }) => {
    if (text && (name ?? sheetName ?? headers)) throw within('text', new Mismatch(' must stand alone.'))
    if (text) return { kind: 'table', id: `table:${JSON.stringify({ text })}`, label: text, text }
    const label = name ?? (headers ? `table with ${headers.join(', ')}` : sheetName && `${sheetName} table`)
    if (!label) throw new Mismatch(' needs at least one of name, sheetName and headers.')
    return {
      kind: 'table',
      id: `table:${JSON.stringify([name, sheetName, headers])}`,
      label,
      ...(name && { name }),
      ...(sheetName && { sheetName }),
      ...(headers && { headers }),
    }
  },
  {
    ...anyRequired('name', 'sheetName', 'headers', 'text'),
    not: { required: ['text'], ...anyRequired('name', 'sheetName', 'headers') },
  },
)

export const compareOperators = ['eq', 'neq', 'gt', 'gte', 'lt', 'lte'] as const

const condition = titled(
  'condition',
  object({ column: trimmed, op: oneOf(...compareOperators, 'contains', 'startsWith'), value: valueInput }),
)

export const rowsRef: Shape<WorkbookRowsRef> = refOfKind(
  'rows',
  {
    sheetName: maybeName,
    table: optional(tableRef),
    where: condition,
    and: optional(list(condition)),
  },
  ({ sheetName, table, where, and = [] }) => {
    const owner = table?.label ?? sheetName
    if (!owner) throw within('table', new Mismatch(' or sheetName is needed.'))
    const conditions = [where, ...and]
    const fields = conditions.flatMap(({ column, op, value }) => [column, op, value])
    const texts = conditions.map(({ column, op, value }) => `${column} ${op} ${JSON.stringify(value)}`)
    return {
      kind: 'rows',
      id: `rows:${JSON.stringify([sheetName, ...fields])}${table?.id ?? ''}`,
      label: `${owner} rows where ${texts.join(' and ')}`,
      ...(sheetName && { sheetName }),
      ...(table && { table }),
      where,
      ...(and.length > 0 && { and }),
    }
  },
  anyRequired('table', 'sheetName'),
)

export const columnRef: Shape<WorkbookColumnRef> = refOfKind(
  'column',
  { table: tableRef, rows: optional(rowsRef), name: trimmed },
  ({ table, rows, name }) => ({
    kind: 'column',
    id: `column:${JSON.stringify([name])}${table.id}${rows?.id ?? ''}`,
    label: `${(rows ?? table).label}.${name}`,
    table,
    ...(rows && { rows }),
    name,
  }),
)

export const refShape: Shape<WorkbookRef> = titled(
  'ref',
  byKind({
    range: rangeRef,
    name: nameRef,
    label: labelRef,
    text: textRef,
    table: tableRef,
    column: columnRef,
    rows: rowsRef,
  }),
)

export const refList = list(refShape)

export function selectRef<T>(shape: Shape<T>, selectorName: string, selector: unknown): T {
  return readAs(shape, selector, 'invalid_selector', selectorName)
}

/** The canonical ref for one that may have been through JSON; undefined for anything else. */
export function asRef(value: unknown, context?: ReadContext): WorkbookRef | undefined {
  if (isMade(value)) return value
  if (!isObject(value) || typeof value.id !== 'string' || typeof value.label !== 'string') return undefined
  const ref = typeof value.kind === 'string' ? attempt(refShape, value, context) : undefined
  return ref instanceof Mismatch ? undefined : ref
}

/**
 * Whether a value is a ref, with or without its helper functions.
 *
 * @example
 * ```ts
 * import { findName, isWorkbookRef } from 'sheetplan'
 *
 * console.log(isWorkbookRef(findName('Rate')), isWorkbookRef('Rate')) // true false
 * ```
 */
export function isWorkbookRef(value: unknown): value is WorkbookRef {
  return asRef(value) !== undefined
}
