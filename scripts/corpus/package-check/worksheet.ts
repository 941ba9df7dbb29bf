import { at, boxOf, contains, everyTag, overlap, repeatsIn, unescapeText } from './parts.js'
import type { Box, Parts, Tag } from './parts.js'

/** The workbook's lists that cells point into. */
export interface Lists {
  readonly strings: readonly Tag[]
  readonly cellStyles: number
  readonly differentialStyles: number
  readonly cellMetadata: number
}

/** Cells by `row,column`. */
export type Cells = Map<string, Tag>

type SheetReport = (rule: string, detail?: string) => void

export function checkWorksheet(parts: Parts, part: string, lists: Lists): Cells {
  const sheet = parts.xml(part)
  const report: SheetReport = (rule, detail) => parts.report(part, rule, detail)
  const cells = checkCells(sheet, lists, report)
  let lastColumn = 0
  for (const { attributes } of at(sheet, 'cols', 'col')) {
    const [min, max] = [Number(attributes.min), Number(attributes.max)]
    if (!(min > lastColumn && min <= max && max <= 16_384)) report('has <col> out of order', `${min} to ${max}`)
    if (Number(attributes.style ?? 0) >= lists.cellStyles) report('has a column style out of range', attributes.style)
    lastColumn = max
  }
  for (const { attributes } of at(sheet, 'conditionalFormatting', 'cfRule')) {
    if (Number(attributes.dxfId ?? -1) >= lists.differentialStyles) report('has a dxfId out of range', attributes.dxfId)
  }
  const merges = boxesOf(at(sheet, 'mergeCells', 'mergeCell'))
  if (anyOverlap(merges)) report('has overlapping merges')
  if (merges.some((box) => box.top === box.bottom && box.left === box.right)) report('has a merge of one cell')
  if (anyOverlap(boxesOf(at(sheet, 'dataValidations', 'dataValidation')))) report('has overlapping validations')
  for (const filter of at(sheet, 'autoFilter')) checkFilter(filter, report)

  const tables = parts.linked(part, 'table')
  if (tables.length !== at(sheet, 'tableParts', 'tablePart').length) report('does not list each of its tables')
  const tableBoxes = boxesOf(tables.flatMap((table) => parts.xml(table) ?? []))
  if (anyOverlap(tableBoxes)) report('has overlapping tables')
  if (tableBoxes.some((table) => merges.some((merge) => overlap(table, merge)))) report('has a merge in a table')
  for (const table of tables) checkTable(parts, table, cells, lists)
  checkComments(parts, part)
  return cells
}

function checkCells(sheet: Tag | undefined, lists: Lists, report: SheetReport): Cells {
  const cells: Cells = new Map()
  const dimension = boxOf(at(sheet, 'dimension')[0]?.attributes.ref)
  const masters = new Map<string | undefined, Box | undefined>()
  let row = 0
  for (const line of at(sheet, 'sheetData', 'row')) {
    const next = Number(line.attributes.r ?? row + 1)
    if (!(next > row && next <= 1_048_576)) report('has rows out of order', `${next} after ${row}`)
    row = next
    let column = 0
    for (const cell of at(line, 'c')) {
      const { r, s = 0, t, cm = 0 } = cell.attributes
      const box = r === undefined ? { top: row, bottom: row, left: column + 1, right: column + 1 } : boxOf(r)
      if (box?.top !== row || box.left <= column) report('has cells out of order', r)
      if (!box) continue
      column = box.left
      cells.set(`${row},${column}`, cell)
      const [value, formula] = [at(cell, 'v')[0]?.text, at(cell, 'f')[0]]
      if (dimension && cell.children.length > 0 && !contains(dimension, box)) report('has too small a dimension', r)
      if (Number(s) >= lists.cellStyles) report('has a cell style out of range', r)
      if (Number(cm) > lists.cellMetadata) report('has cell metadata out of range', r)
      if (t === 's' && value && !lists.strings[Number(value)]) report('has a shared string out of range', r)
      if ((t ?? 'n') === 'n' && !Number.isFinite(Number(value ?? 0))) report('has a number that is none', r)
      if (!formula) continue
      const { t: kind, si, ref } = formula.attributes
      const range = boxOf(ref)
      if (kind === 'shared') {
        if (ref !== undefined && masters.has(si)) report('has two masters for a shared formula', r)
        if (ref !== undefined) masters.set(si, range)
        const master = masters.get(si)
        if (!master || !contains(master, box)) report('has a shared formula with no master over it', r)
      } else if ((kind === 'array' || kind === 'dataTable') && (range?.top !== row || range.left !== column)) {
        report('has an array that does not start in its cell', r)
      }
    }
  }
  return cells
}

function checkFilter(filter: Tag, report: SheetReport): void {
  const box = boxOf(filter.attributes.ref)
  const ids = at(filter, 'filterColumn').map(({ attributes }) => attributes.colId)
  if (box && ids.some((id) => !(Number(id) >= 0 && Number(id) <= box.right - box.left))) {
    report('filters a column outside its filter')
  }
  if (repeatsIn(ids).length > 0) report('filters a column twice')
}

function checkTable(parts: Parts, part: string, cells: Cells, lists: Lists): void {
  const table = parts.xml(part)
  const box = boxOf(table?.attributes.ref)
  if (!table || !box) return
  const report: SheetReport = (rule, detail) => parts.report(part, rule, detail)
  const [header, totals] = [Number(table.attributes.headerRowCount ?? 1), Number(table.attributes.totalsRowCount ?? 0)]
  const columns = at(table, 'tableColumns', 'tableColumn').map(({ attributes }) => attributes)
  if (columns.length !== box.right - box.left + 1) report('is not as wide as its columns')
  if (box.bottom - box.top + 1 <= header + totals) report('has no data row')
  for (const key of ['id', 'name']) {
    for (const repeat of repeatsIn(columns.map((column) => column[key]?.toLowerCase()))) {
      report(`repeats a column ${key}`, repeat)
    }
  }
  columns.forEach(({ name = '', totalsRowLabel }, i) => {
    const textIn = (row: number): string | undefined => textOf(cells.get(`${row},${box.left + i}`), lists)
    if (header && textIn(box.top) !== unescapeText(name)) report('has a header unlike its cell', name)
    if (totals && totalsRowLabel && textIn(box.bottom) !== unescapeText(totalsRowLabel)) {
      report('has a totals label unlike its cell', name)
    }
  })
  for (const filter of at(table, 'autoFilter')) {
    checkFilter(filter, report)
    const expected = JSON.stringify({ ...box, bottom: box.bottom - totals })
    if (!header || JSON.stringify(boxOf(filter.attributes.ref)) !== expected) report('has a filter over other cells')
  }
  const sorts = boxesOf(everyTag(table).filter(({ name }) => name === 'sortState' || name === 'sortCondition'))
  if (sorts.some(({ left, right }) => left < box.left || right > box.right)) report('sorts columns outside itself')
  const ids = new Set(columns.map(({ id }) => id))
  for (const query of parts.linked(part, 'queryTable')) {
    const fields = everyTag(parts.xml(query)).filter(({ name }) => name === 'queryTableField')
    if (fields.length !== ids.size || !fields.every(({ attributes }) => ids.has(attributes.tableColumnId))) {
      report('has other columns than its query')
    }
  }
}

/** Undefined for a cell that is not constant text. */
function textOf(cell: Tag | undefined, lists: Lists): string | undefined {
  if (at(cell, 'f').length > 0) return undefined
  if (cell?.attributes.t === 'str') return unescapeText(at(cell, 'v')[0]?.text ?? '')
  const item = cell?.attributes.t === 's' ? lists.strings[Number(at(cell, 'v')[0]?.text)] : at(cell, 'is')[0]
  return item && unescapeText([...at(item, 't'), ...at(item, 'r', 't')].map(({ text }) => text).join(''))
}

function checkComments(parts: Parts, sheet: string): void {
  const tagsIn = (type: string, name: string): Tag[] =>
    parts.linked(sheet, type).flatMap((part) => everyTag(parts.xml(part)).filter((tag) => tag.name === name))
  const places = (tags: Tag[]): string[] => boxesOf(tags).map(({ top, left }) => `${top - 1},${left - 1}`)
  const comments = places(tagsIn('comments', 'comment'))
  const shapes = tagsIn('vmlDrawing', 'ClientData')
    .filter(({ attributes }) => attributes.ObjectType === 'Note')
    .map((data) => `${Number(at(data, 'Row')[0]?.text)},${Number(at(data, 'Column')[0]?.text)}`)
  if (repeatsIn(comments).length > 0) parts.report(sheet, 'has two comments on a cell')
  if ([...comments].sort().join(' ') !== shapes.sort().join(' ')) parts.report(sheet, 'has comments unlike its shapes')
  if (!places(tagsIn('threadedComment', 'threadedComment')).every((place) => comments.includes(place))) {
    parts.report(sheet, 'has a thread with no comment')
  }
}

function boxesOf(tags: readonly Tag[]): Box[] {
  return tags.flatMap(({ attributes: { ref, sqref } }) =>
    (ref ?? sqref ?? '').split(' ').flatMap((x) => boxOf(x) ?? []),
  )
}

function anyOverlap(boxes: readonly Box[]): boolean {
  let open: Box[] = []
  for (const box of [...boxes].sort((a, b) => a.top - b.top)) {
    open = open.filter(({ bottom }) => bottom >= box.top)
    if (open.some((other) => overlap(box, other))) return true
    open.push(box)
  }
  return false
}
