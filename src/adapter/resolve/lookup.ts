import { SheetplanError } from '../../grid/errors.js'
import { didYouMean, matchByName } from '../../grid/matching.js'
import { refusal } from '../../run/failure.js'
import { showTable, type Table } from '../draft/tables.js'
import type { WorkbookLayout } from '../driver.js'

const MATCHES_SHOWN = 6

/** `what` is such as `column "Amout" in table Sales`. */
export function notFound(what: string, wanted = '', candidates: Iterable<string> = []): SheetplanError {
  return refusal('ref_not_found', `No ${what}.${didYouMean(wanted, candidates)}`)
}

export function isNotFound(thrown: unknown): thrown is SheetplanError {
  return thrown instanceof SheetplanError && thrown.code === 'ref_not_found'
}

/** The only match, if there is one. Several are an error that lists them. */
export function atMostOne<T>(
  matches: readonly T[],
  what: string,
  show: (match: T) => string,
  advice = '',
): T | undefined {
  if (matches.length < 2) return matches[0]
  const listed = matches.slice(0, MATCHES_SHOWN).map(show).join(', ') + (matches.length > MATCHES_SHOWN ? ', …' : '')
  throw refusal('ambiguous_ref', `Expected one ${what}, found ${matches.length}: ${listed}.${advice && ` ${advice}`}`)
}

export function matchSheet({ sheetNames }: WorkbookLayout, wanted: string): string | undefined {
  if (sheetNames.includes(wanted)) return wanted
  const matches = matchByName(wanted, sheetNames, (name) => name)
  return atMostOne(matches, `sheet ${JSON.stringify(wanted)}`, (name) => JSON.stringify(name))
}

export function findSheet(layout: WorkbookLayout, wanted: string): string {
  const name = matchSheet(layout, wanted)
  if (name === undefined) throw notFound(`sheet ${JSON.stringify(wanted)} in the workbook`, wanted, layout.sheetNames)
  return name
}

/** The one sheet that a selector names, or all of them. */
export function sheetsToSearch(layout: WorkbookLayout, sheetName: string | undefined): readonly string[] {
  return sheetName === undefined ? layout.sheetNames : [findSheet(layout, sheetName)]
}

/** A column's index within its table. */
export function findColumn(table: Table, wanted: string): number {
  const { columnNames } = table
  const what = `column ${JSON.stringify(wanted)} in ${showTable(table)}`
  const matches = matchByName(wanted, [...columnNames.keys()], (i) => columnNames[i] ?? '')
  const index = atMostOne(matches, what, (i) => `${JSON.stringify(columnNames[i])} (column ${i + 1})`)
  if (index === undefined) throw notFound(what, wanted, columnNames)
  return index
}
