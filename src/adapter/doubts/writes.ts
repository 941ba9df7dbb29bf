import { formatSheetArea } from '../../formula/sheet-names.js'
import { areaContains, areaHasCell, MAX_ROWS, positionOf, type SheetArea } from '../../grid/address.js'
import { readsAsFigure, showsDate } from '../../grid/figures.js'
import { looseKey } from '../../grid/matching.js'
import { showValue, type CellValue, type LiteralInput } from '../../grid/values.js'
import type { MaybePromise } from '../../run/adapter-types.js'
import { warningAt } from '../../run/warnings.js'
import { areaAt, groupBy, type SheetCell } from '../cells/areas.js'
import { finalOps } from '../cells/content.js'
import { Snapshot } from '../cells/snapshot.js'
import type { CommandContext } from '../commands/context.js'
import type { DriverCell, DriverExtra } from '../driver.js'
import { captionOf } from '../resolve/text-search.js'

/** A constant that the plan itself puts into a cell. */
interface ValueWrite extends SheetCell {
  readonly value: LiteralInput
  readonly old: DriverCell | undefined
}

/** How many cells above and below a written one show what its column holds. */
const ROWS_AROUND = 5
const CELLS_NAMED = 10

/** Raises doubts about the values that a complete draft writes, by what their cells held. */
export async function doubtWrites(context: CommandContext): Promise<void> {
  const { draft, footprint } = context
  for (const [step, touches] of groupBy(footprint.writes(), (touch) => touch.step)) {
    const pending = draft.steps[step]
    if (pending?.kind !== 'cells') continue
    const read = (area: SheetArea): MaybePromise<readonly DriverCell[]> => draft.read(area, undefined, step)
    const before = await new Snapshot(read).load(touches.flatMap(({ areas }) => areas))
    const overFormulas: ValueWrite[] = []
    const texts: ValueWrite[] = []
    for (const op of finalOps(pending.ops)) {
      if (op.kind !== 'setCellValue' || op.value === null || footprint.upkeep.has(op)) continue
      const { row, column } = positionOf(op.address)
      const old = before.at(op.sheetName, row, column)
      const list = old?.formula !== undefined ? overFormulas : typeof op.value === 'string' ? texts : undefined
      list?.push({ sheetName: op.sheetName, row, column, value: op.value, old })
    }
    if (overFormulas.length > 0) warnOfReplacedFormulas(context, overFormulas)
    if (texts.length > 0) {
      await warnOfFiguresAsText(context, texts, read, step)
      await warnOfOldLinks(context, texts, step)
    }
  }
}

function warnOfReplacedFormulas({ warnings }: CommandContext, writes: readonly ValueWrite[]): void {
  for (const { sheetName, row, column, value, old } of writes.slice(0, CELLS_NAMED)) {
    const at = areaAt(sheetName, row, column)
    const message = `${showValue(value)} replaces the formula =${old?.formula ?? ''} in ${formatSheetArea(at)}.`
    warnings.push(warningAt('formula_replaced', at, message))
  }
  if (writes.length > CELLS_NAMED)
    warnings.push({
      code: 'formula_replaced',
      message: `Constants replace ${writes.length - CELLS_NAMED} more formulas.`,
    })
}

/** One doubt for each column, since sums and lookups pass over such text in silence. */
async function warnOfFiguresAsText(
  { draft, warnings }: CommandContext,
  texts: readonly ValueWrite[],
  read: (area: SheetArea) => MaybePromise<readonly DriverCell[]>,
  step: number,
): Promise<void> {
  const isFigureAsText = (value: CellValue | undefined): boolean => typeof value === 'string' && readsAsFigure(value)
  const figures = texts.filter(({ value, old }) => isFigureAsText(value) && !isFigureAsText(old?.value))
  for (const inColumn of groupBy(figures, ({ sheetName, column }) => `${column} ${sheetName}`).values()) {
    const telling = inColumn.find((write) => typeof write.old?.value === 'number') ?? inColumn[0]
    if (!telling) continue
    const { sheetName, row, column, value, old } = telling
    const at = areaAt(sheetName, row, column)
    const isHeader = draft.layout.tables.some(
      ({ area, headerRow }) =>
        headerRow && area.sheetName === sheetName && areaHasCell({ ...area, bottom: area.top }, row, column),
    )
    const origin = draft.origin(at, step)
    const numberFormat = (origin && (await draft.original.readFormats?.(origin))?.[0]?.numberFormat) ?? null
    if (isHeader || numberFormat === '@') continue
    const around = await read({
      ...at,
      top: Math.max(0, row - ROWS_AROUND),
      bottom: Math.min(MAX_ROWS - 1, row + ROWS_AROUND),
    })
    const block = unbrokenAround(around, row)
    const numbers = block.filter((cell) => typeof cell.value === 'number').length
    const isNumberColumn =
      numbers > 0 && numbers >= block.length - 1 && !block.some((cell) => isFigureAsText(cell.value))
    const isNumberCell = old
      ? typeof old.value === 'number'
      : showsDate(numberFormat) || /[0#]/.test(numberFormat ?? '')
    if (!isNumberCell && !isNumberColumn) continue
    const found = `The text ${showValue(value)} goes into ${formatSheetArea(at)}, where numbers or dates belong`
    warnings.push(
      warningAt(
        'type_mismatch',
        at,
        `${found}, and formulas will not count it. Write a number, or a date as { date: '2024-01-15' }.`,
      ),
    )
  }
}

/** The cells of a column that join the one in `row` from above and below, without that one. */
function unbrokenAround(cells: readonly DriverCell[], row: number): DriverCell[] {
  const above = cells.filter((cell) => cell.row < row).reverse()
  const below = cells.filter((cell) => cell.row > row)
  return [above, below].flatMap((side) => side.filter((cell, index) => Math.abs(cell.row - row) === index + 1))
}

/** A link that showed its own address would go on leading to the old one. */
async function warnOfOldLinks(
  { draft, warnings }: CommandContext,
  texts: readonly ValueWrite[],
  step: number,
): Promise<void> {
  const addresses = texts.filter(
    ({ old, value }) => typeof old?.value === 'string' && old.value !== value && /\w[@.]\w/.test(old.value),
  )
  const extras = new Map<string, readonly DriverExtra[]>()
  for (const { sheetName, row, column, old } of addresses) {
    const at = areaAt(sheetName, row, column)
    const origin = draft.origin(at, step)
    if (!origin) continue
    if (!extras.has(origin.sheetName))
      extras.set(
        origin.sheetName,
        ((await draft.original.readExtras?.(origin.sheetName)) ?? []).filter(({ target }) => target),
      )
    const shown = looseKey(captionOf(old?.value ?? null))
    const link = extras
      .get(origin.sheetName)
      ?.find(({ area, target = '' }) => areaContains(area, origin) && looseKey(target).includes(shown))
    if (link)
      warnings.push(
        warningAt(
          'link_not_updated',
          at,
          `${formatSheetArea(at)} gets new text, but its link still leads to ${link.target ?? ''}. Remove it with the op clearExtras.`,
        ),
      )
  }
}
