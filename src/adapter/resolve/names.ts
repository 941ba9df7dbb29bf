import { splitReferences } from '../../formula/references.js'
import { unquoteSheetName } from '../../formula/sheet-names.js'
import { parseStructured } from '../../formula/structured.js'
import type { SheetArea } from '../../grid/address.js'
import { matchByName } from '../../grid/matching.js'
import type { LiteralInput } from '../../grid/values.js'
import { named } from '../draft/layout.js'
import type { DriverName, WorkbookLayout } from '../driver.js'
import { structuredArea } from '../formulas/structured.js'
import { atMostOne, matchSheet, notFound } from './lookup.js'

/** `Rate`, or `Sheet1!Rate` for one that is local to a sheet. A local name is also found alone if it is the only one. */
export function matchName(layout: WorkbookLayout, wanted: string): DriverName | undefined {
  const bang = wanted.lastIndexOf('!')
  const matches = matchByName(wanted.slice(bang + 1), layout.names, ({ name }) => name)
  const scope = bang < 0 ? undefined : (matchSheet(layout, unquoteSheetName(wanted.slice(0, bang))) ?? '')
  const inScope = matches.filter((name) => name.scope === scope)
  const show = (name: DriverName): string => (name.scope === undefined ? name.name : `${name.scope}!${name.name}`)
  return atMostOne(inScope.length > 0 || bang >= 0 ? inScope : matches, `name ${JSON.stringify(wanted)}`, show)
}

export function findName(layout: WorkbookLayout, wanted: string): DriverName {
  const name = matchName(layout, wanted)
  const what = `name ${JSON.stringify(wanted)} in the workbook`
  if (!name)
    throw notFound(
      what,
      wanted,
      layout.names.map((one) => one.name),
    )
  if (/^(.*!)?#REF![$\w:]*$/s.test(name.formula))
    throw notFound(`cells behind the name ${name.name}: they were deleted`)
  return name
}

/** The one block of cells that a name stands for, perhaps through other names, if it does. */
export function areaOfName(layout: WorkbookLayout, name: DriverName): SheetArea | undefined {
  const seen = new Set<DriverName>()
  for (let current: DriverName | undefined = name; current && !seen.has(current);) {
    seen.add(current)
    const text: string = current.formula.trim()
    const [part, rest] = splitReferences(text)
    if (typeof part === 'object' && part.range && rest === undefined) {
      if (part.external || part.lastSheetName !== undefined) return undefined
      const onlySheet = layout.sheetNames.length === 1 ? layout.sheetNames[0] : undefined
      const sheetName = matchSheet(layout, part.sheetName ?? current.scope ?? onlySheet ?? '')
      const { top, left, bottom, right } = part.range
      return sheetName === undefined ? undefined : { sheetName, top, left, bottom, right }
    }
    const structured = parseStructured(text)
    const table = structured && named(layout.tables, structured.table)
    if (table) return structured.thisRow ? undefined : structuredArea(table, structured)
    current = matchName(layout, text)
  }
  return undefined
}

/** The value of a name that stands for a constant. */
export function constantOfName({ formula }: DriverName): LiteralInput | undefined {
  if (/^"(?:[^"]|"")*"$/.test(formula)) return formula.slice(1, -1).replaceAll('""', '"')
  if (/^(true|false)(\(\))?$/i.test(formula)) return /^t/i.test(formula)
  return /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(formula) && Number.isFinite(Number(formula)) ? Number(formula) : undefined
}
