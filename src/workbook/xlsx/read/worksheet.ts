import { parseArea, type Area } from '../../../grid/address.js'
import type { Sheet } from '../../store/sheet.js'
import { scanRows, seekSheetData } from '../cells/file-rows.js'
import { readColumnLines } from '../cells/lines.js'
import { damaged } from '../errors.js'
import type { Package } from '../package/package.js'
import type { RowFacts } from '../sheet-part.js'
import type { XmlElement } from '../xml/element.js'
import { detached } from '../xml/escape.js'
import { XmlTree } from '../xml/tree.js'
import { SheetFiller, type ReadContext } from './sheet-filler.js'

/** Fills a sheet from its part, of which all but the cells is kept as a tree. */
export function readWorksheet(sheet: Sheet, part: string, parts: Package, context: ReadContext): RowFacts {
  const scanner = parts.scan(part)
  const filler = new SheetFiller(sheet, part, context)
  scanner.keepFrom = 0
  const hasRows = seekSheetData(scanner) && !scanner.selfClosing
  let head = ''
  if (hasRows) {
    head = scanner.slice(0, scanner.end)
    // Cells need to know the styles of their columns.
    if (head.includes('cols')) readColumnLines(closeHead(head, scanner.openNames, part, parts), sheet.columnLines)
    scanner.keepFrom = Infinity
    for (const row of scanRows(scanner)) filler.add(row)
    filler.finish()
    scanner.keepFrom = scanner.start
  }
  const tail = scanner.keepFrom
  while (scanner.next() !== 'end');
  const { root } = parts.parse(part, detached(head + scanner.slice(tail, scanner.end)))
  if (root.localName !== 'worksheet') throw damaged(`${part} holds a ${root.localName} in place of a worksheet`)
  if (sheet.columnLines.size === 0) readColumnLines(root, sheet.columnLines)
  sheet.merges = (root.child('mergeCells')?.children('mergeCell') ?? []).flatMap((merge) => areaOf(merge) ?? [])
  sheet.protected = root.child('sheetProtection')?.flag('sheet') ?? false
  const filter = root.child('autoFilter')
  if (filter && hasCriteria(filter)) sheet.filtered = areaOf(filter)
  return { inOrder: filler.inOrder, masters: filler.masters }
}

function closeHead(head: string, openNames: readonly string[], part: string, parts: Package): XmlElement {
  return new XmlTree(head + openNames.reduce((tags, name) => `</${name}>${tags}`, ''), part, parts).root
}

export function areaOf(element: XmlElement): Area | undefined {
  return parseArea(element.get('ref')?.trim() ?? '')
}

/** A column of a filter is also listed just to hide its button. */
export function hasCriteria(filter: XmlElement | undefined): boolean {
  return filter?.children('filterColumn').some((column) => column.children().length > 0) ?? false
}
