import { parseWrittenRange, splitReferences, type FormulaReference } from '../../../grid/formula-references.js'
import { unquoteSheetName } from '../../../grid/sheet-names.js'
import type { Sheet } from '../../store/sheet.js'
import { symbolKey } from '../contract.js'
import { NAME, REF, refuse } from '../values/errors.js'
import { isFixed, rangeTerm, sheetSpanTerm, wrappedRange } from './ranges.js'
import type { Unit } from './scope.js'
import type { CompiledName } from './symbols.js'
import { structuredTerm, tableTerm } from './tables.js'
import { constantTerm, refusedTerm, unknownTerm, type Run, type Term } from './term.js'

/** The commonest reference, which need not be scanned for a prefix. */
const ownCell = /^\$?[A-Z]{1,3}\$?\d{1,7}$/
const nameSyntax = /^[\p{L}_\\\u00a1-\uffff][\w.\\?\u00a1-\uffff]*$/u

/** Compiles a range, a name or a table reference, with any prefix. Undefined if the text is none of these. */
export function referenceTerm(text: string, unit: Unit): Term | undefined {
  const cell = unit.origin.link === undefined && ownCell.test(text) && parseWrittenRange(text)
  if (cell) return rangeTerm(unit.origin.sheet, cell, unit)
  const [first = '', second, extra] = splitReferences(text)
  const reference = typeof first === 'string' ? undefined : first
  const rest = reference ? second : first
  if ((reference ? extra : second) !== undefined || typeof rest === 'object') return undefined
  if (reference?.range ? rest !== undefined : !isNameOrTable(rest ?? '')) return undefined
  const target = unquoteSheetName(reference?.prefix.slice(0, -1) ?? '')
  const [, number, linkedSheet = target] = /^\[(\d+)\](.*)$/s.exec(target) ?? []
  const link = number === undefined ? unit.origin.link : Number(number)
  if (link) return linkedTerm(link, linkedSheet, reference, rest ?? '', unit) ?? absentLink(text, unit)
  // `[0]` is the workbook itself.
  if (link === 0) return referenceTerm(text.replace(/\[0\]!?/, ''), unit)
  if (reference?.external) return absentLink(text, unit)
  const sheets = sheetsOf(reference, unit)
  const [sheet] = sheets
  if (!sheet) return /\.xl[a-z]+$/i.test(target) ? absentLink(text, unit) : constantTerm(REF)
  if (reference?.range) {
    const isSpan = reference.lastSheetName !== undefined
    return isSpan ? sheetSpanTerm(sheets, reference.range, unit) : rangeTerm(sheet, reference.range, unit)
  }
  if (rest?.endsWith(']')) return structuredTerm(rest, unit)
  return nameTerm(rest ?? '', reference ? sheet : unit.origin.nameScope, unit) ?? constantTerm(NAME)
}

function isNameOrTable(text: string): boolean {
  return text.endsWith(']') ? parseable(text) : nameSyntax.test(text)
}

function parseable(structured: string): boolean {
  const table = structured.slice(0, structured.indexOf('['))
  return structured.includes('[') && (table === '' || nameSyntax.test(table))
}

/** Undefined if there is neither such a name nor such a table. */
export function nameTerm(name: string, scope: Sheet | undefined, unit: Unit): Term | undefined {
  unit.mentions.push(symbolKey('name', name), symbolKey('table', name))
  const defined = unit.symbols.name(name, scope)
  if (defined) return useName(unit.symbols.compileName(defined, unit.origin.sheet), unit)
  const table = unit.symbols.table(name)
  return table && tableTerm(table, [], [], unit)
}

function useName(name: CompiledName, unit: Unit): Term {
  const { term } = name
  unit.uses.push(name.unit)
  unit.varyingParts += Math.min(1, term ? name.unit.varyingParts : 1)
  unit.columnParts += Math.min(1, name.unit.columnParts)
  unit.largeParts += Math.min(1, name.unit.largeParts)
  const run: Run = (context) =>
    context.descend(name.term?.run ?? refuse('uses a name that nests too deeply'), undefined)
  if (!term) return unknownTerm(run)
  const { row, column } = unit.origin
  const bounds = term.bounds?.map((bound) =>
    isFixed(bound.range) ? bound : { sheet: bound.sheet, range: wrappedRange(bound.range, row, column) },
  )
  // A reference or a constant cannot recurse, so it needs no count of the depth.
  return term.isWritten || term.constant !== undefined
    ? { ...term, bounds }
    : { ...term, run, scalar: undefined, bounds }
}

/** The sheets that a prefix covers; none if one of its ends is missing. */
function sheetsOf(reference: FormulaReference | undefined, unit: Unit): Sheet[] {
  if (reference?.sheetName === undefined) return [unit.origin.sheet]
  const { book, layout } = unit.symbols
  const { sheetName, lastSheetName } = reference
  unit.mentions.push(symbolKey('sheet', sheetName))
  const first = book.sheet(sheetName)
  if (lastSheetName === undefined) return first ? [first] : []
  unit.mentions.push(symbolKey('sheet', lastSheetName))
  const last = book.sheet(lastSheetName)
  if (!first || !last) return []
  const [from, to] = [layout.sheets.indexOf(first), layout.sheets.indexOf(last)]
  const span = layout.sheets.slice(Math.min(from, to), Math.max(from, to) + 1).filter((sheet) => sheet.hasCells)
  for (const sheet of span) unit.mentions.push(symbolKey('sheet', sheet.name))
  return span
}

function linkedTerm(
  link: number,
  sheetName: string,
  reference: FormulaReference | undefined,
  name: string,
  unit: Unit,
): Term | undefined {
  unit.has('external')
  if (reference?.range) {
    const sheet = unit.symbols.linkedSheet(link, sheetName)
    return sheet && rangeTerm(sheet, reference.range, unit)
  }
  const defined = unit.symbols.linkedName(link, name)
  const compiled = defined && unit.symbols.compileName(defined, unit.origin.sheet, link)
  // Of a name that is not a plain reference, files store only #REF!.
  return compiled?.term?.isWritten ? useName(compiled, unit) : undefined
}

function absentLink(text: string, unit: Unit): Term {
  unit.has('external')
  return refusedTerm(`reads ${text} in another workbook, of which no value is stored`)
}
