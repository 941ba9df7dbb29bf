import { isPictureOf } from '../../../adapter/cells/areas.js'
import { formulaAfterSort } from '../../../formula/copying.js'
import { areaContains, areaHasCell, MAX_ROWS, type Area } from '../../../grid/address.js'
import { areaOf } from '../../xlsx/read/worksheet.js'
import type { XmlElement } from '../../xlsx/xml/element.js'
import type { EditContext } from '../context.js'
import { drawnObjectsOf } from '../markup/anchors.js'
import { mapNotes, splitHyperlinks } from '../markup/attachments.js'
import { areasOf, mapAreas, setAreas } from '../markup/elements.js'
import { moveNoteShape, noteShapesOf } from '../markup/legacy-shapes.js'
import { readRule, rulesOf, writeRule } from '../markup/rules.js'
import { sheetParts } from '../parts.js'
import { rewriteText } from '../references/links.js'
import { ruleOver } from '../references/rules.js'
import { sortedAreas, withRecord, type Sorting } from './sorting.js'

/** Moves all that belongs to the records of a block, but for their cells. */
export function sortMarkup(context: EditContext, sorting: Sorting): void {
  const { sheet, block, newRowOf } = sorting
  const worksheet = context.document.sheetXml(sheet)
  const follow = (area: Area): Area => (areaContains(block, area) ? withRecord(area, sorting) : area)
  mapAreas(worksheet.descendants('mergeCell'), 'ref', follow)
  splitHyperlinks(context, sheet, (area) => sortedAreas([area], sorting))
  for (const rule of rulesOf(worksheet)) sortRule(rule, sorting)
  for (const element of worksheet.descendants('ignoredError')) setAreas(element, sortedAreas(areasOf(element), sorting))
  for (const sparkline of worksheet.descendants('sparkline')) {
    const [cell] = areasOf(sparkline)
    if (!cell || !areaContains(block, cell)) continue
    setAreas(sparkline, [follow(cell)])
    for (const data of sparkline.children('f')) rewriteText(data, (text) => formulaAfterSort(text, block, newRowOf))
  }

  for (const note of sheetParts(context, sheet, 'comments').flatMap(({ root }) => root.descendants('comment'))) {
    const cell = areaOf(note)
    if (cell) slideAnchor(note, follow(cell).top - cell.top)
  }
  mapNotes(context, sheet, follow, (drawing) => {
    for (const note of noteShapesOf(drawing)) {
      const { row, column } = note
      if (areaHasCell(block, row, column) && newRowOf(row) !== row) moveNoteShape(note, { row: newRowOf(row), column })
    }
    return []
  })
  for (const { kind, area, element } of sheetParts(context, sheet, 'drawing').flatMap(({ root }) =>
    drawnObjectsOf(root),
  )) {
    const isOfRecord = kind === 'picture' && isPictureOf(area, { ...block, top: area.top, bottom: area.top })
    if (isOfRecord) slideAnchor(element, newRowOf(area.top) - area.top)
  }
}

/** The rule of one record reads what it did, as that record's formulas do. One of several keeps its distances. */
function sortRule(element: XmlElement, sorting: Sorting): void {
  const { block, newRowOf } = sorting
  const before = areasOf(element)
  const areas = sortedAreas(before, sorting)
  if (areas === before) return
  const rule = readRule(element)
  const isOfRecord = before.every(
    (area) => areaContains(block, area) && area.top === area.bottom && area.top === before[0]?.top,
  )
  const formulas = isOfRecord && rule.formulas.map((text) => formulaAfterSort(text, block, newRowOf))
  writeRule(element, formulas ? { areas, formulas } : ruleOver(rule, areas))
}

function slideAnchor(holder: XmlElement, rows: number): void {
  if (rows === 0) return
  for (const end of holder.descendants('from', 'to')) {
    const row = end.child('row')
    row?.setText(String(Math.max(0, Math.min(MAX_ROWS - 1, Number(row.text) + rows))))
  }
}
