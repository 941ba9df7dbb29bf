import fc from 'fast-check'
import {
  collectWorkbookRefs,
  describeRef,
  find,
  findByLabel,
  findColumn,
  findName,
  findRange,
  findRows,
  findTable,
  isWorkbookRef,
} from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { cell, errorOf, isDeepFrozen, throughJson } from './helpers.js'

const table = findTable({ name: 'Inputs' })
const where = { column: 'Status', op: 'eq', value: 'Active' } as const
const rows = findRows({ table, where })

describe('selectors', () => {
  it.each([
    [cell(' c2 '), 'Sheet1!C2', ['range']],
    [findRange({ sheetName: ' P & L ', startAddress: '$b$2', endAddress: 'c3' }), 'P & L!B2:C3', ['range']],
    [cell('b2:C3'), 'Sheet1!B2:C3', ['range']],
    [cell('B:C'), 'Sheet1!B1:C1048576', ['range']],
    [findName(' Rate '), 'Rate', ['name']],
    [findTable({ headers: ['B'], sheetName: 'S', name: 'T' }), 'T', ['name', 'sheetName', 'headers']],
    [findTable({ sheetName: 'S', headers: [' B', 'A '] }), 'table with B, A', ['sheetName', 'headers']],
    [findTable({ sheetName: 'S', name: undefined }), 'S table', ['sheetName']],
    [table.column('Amount'), 'Inputs.Amount', ['table', 'name']],
    [rows, 'Inputs rows where Status eq "Active"', ['table', 'where']],
    [findRows({ sheetName: 'S', where }), 'S rows where Status eq "Active"', ['sheetName', 'where']],
    [rows.column('Amount'), 'Inputs rows where Status eq "Active".Amount', ['table', 'rows', 'name']],
    [findByLabel({ label: ' Rate ' }), 'Rate', ['text']],
    [findByLabel({ label: 'Sales', sheetName: 'S', column: 2025 }), 'S!Sales (2025)', ['text', 'sheetName', 'column']],
  ])('makes frozen ref %# with its label and fields', (ref, label, fields) => {
    expect(ref.label).toBe(label)
    expect(Object.keys(ref)).toEqual(['kind', 'id', 'label', ...fields])
    expect(isDeepFrozen(ref)).toBe(true)
    expect(describeRef(ref)).toStrictEqual(throughJson(ref))
    expect(isWorkbookRef(throughJson(ref))).toBe(true)
  })

  it.each([
    [() => findName(' '), 'name'],
    [() => cell('Sheet1!A1'), 'address'],
    [() => cell('XFE1'), 'address'],
    [() => cell('A1:B2:C3'), 'address'],
    [() => cell('C3:B2'), 'address'],
    [() => findRange({ sheetName: 'S', startAddress: 'B2', endAddress: 'C1' }), 'endAddress'],
    [() => findRange({ sheetName: 'S' }), ''],
    [() => findRange({ sheetName: 'S', address: 'A1', endAddress: 'B2' }), ''],
    [() => findTable({}), ''],
    [() => findTable({ headers: [] }), 'headers'],
    [() => findTable({ headers: ['A', ''] }), 'headers[1]'],
    [() => findRows({ where }), 'table'],
    [() => findRows({ table, where: { ...where, op: 'like' as any } }), 'where.op'],
    [() => findRows({ table, where: { ...where, value: NaN } }), 'where.value'],
    [() => findRows({ sheetName: 'S', where }).column('A'), 'table'],
    [() => findColumn({ table: findName('T') as any, name: 'A' }), 'table.kind'],
    [() => findByLabel({ label: '' }), 'label'],
  ])('refuses bad selector %#', (select, path) => {
    expect(errorOf(select)).toMatchObject({ code: 'invalid_selector', path })
  })

  it('refuses a misspelt field, which would widen the search', () => {
    expect(errorOf(() => findTable({ name: 'T', sheet: 'S' } as any)).message).toContain('Did you mean "sheetName"?')
  })

  it('offers each selector under both names', () => {
    expect(Object.isFrozen(find)).toBe(true)
    const functions = [findTable, findColumn, findRange, findName, findRows, findByLabel]
    expect([find.table, find.column, find.range, find.name, find.rows, find.byLabel]).toEqual(functions)
    expect(functions.map(({ name }) => (find as any)[name])).toEqual(functions)
  })

  it('gives equal ids to equal selectors only', () => {
    const text = fc.constantFrom('A', 'a', 'A-B', 'A_B', 'A","B', 'A!A1', 'é', 'e', 'null', '1', '"]')
    const maybe = fc.option(text, { nil: undefined })
    const tables = fc
      .oneof(
        fc.record({ name: text, sheetName: maybe }),
        fc.record({ sheetName: maybe, headers: fc.array(text, { minLength: 1, maxLength: 2 }) }),
      )
      .map(findTable)
    const filter = fc.record({
      column: text,
      op: fc.constantFrom('eq', 'neq'),
      value: fc.oneof(text, fc.constantFrom(1, null, true)),
    })
    const filtered = fc.record({ table: tables, sheetName: maybe, where: filter }).map(findRows)
    const refs = fc.oneof(
      tables,
      filtered,
      text.map(findName),
      fc.record({ label: text, sheetName: maybe, column: maybe }).map(findByLabel),
      fc.tuple(fc.oneof(tables, filtered), text).map(([owner, name]) => owner.column(name)),
    )
    const sample = fc.sample(refs, { seed: 1, numRuns: 5000 })
    const selectors = sample.map((ref) => JSON.stringify(ref, (key, value) => (key === 'id' ? undefined : value)))
    expect(new Set(sample.map(({ id }) => id)).size).toBe(new Set(selectors).size)
  })
})

describe('collectWorkbookRefs', () => {
  it('goes depth first, adds rows and tables, and removes duplicates', () => {
    const value: any = { a: [cell('A1'), { b: rows.column('Amount') }], again: cell('a1'), name: findName('N'), n: 1 }
    value.self = value
    expect(collectWorkbookRefs(value)).toEqual([cell('A1'), rows.column('Amount'), rows, table, findName('N')])
  })

  it('walks any depth', () => {
    let value: unknown = table
    for (let i = 0; i < 50_000; i++) value = [value]
    expect(collectWorkbookRefs(value)).toEqual([table])
  })

  it('takes nothing else for a ref', () => {
    const others = [null, 'A1', {}, { kind: 'range', id: 'x', label: 'x' }, { kind: 'toString', id: 'x', label: 'x' }]
    expect(others.filter(isWorkbookRef)).toEqual([])
  })
})
