import type { Area } from '../../grid/address.js'
import type { GridEdit } from '../../grid/axis-edit.js'
import type { Sheet } from '../store/sheet.js'
import type { Cell } from './cell-map.js'

/**
 * How edits tell the calculator what they are about to do. Each call comes before the change, because the
 * formulas that it reaches are first tested on their old inputs.
 */
export interface ChangeNotices {
  /** These cells will get other content, or be merged or unmerged, or join or leave a table. */
  willChange(sheet: Sheet, areas: readonly Area[]): void
  willShift(sheet: Sheet, edit: GridEdit): void
  /** These formulas will read other cells. */
  willRecalculate(cells: readonly Cell[]): void
  /** The one call that comes afterwards: formulas were put into, or taken out of, these areas. */
  formulasChanged(sheet: Sheet, areas: readonly Area[]): void
  /** These rows will be hidden or shown. */
  willHide(sheet: Sheet, top: number, bottom: number): void
  /** Names, tables or sheets will appear, go or mean other cells. Takes `symbolKey`s; of a rename, the new one. */
  willRedefine(symbols: readonly string[]): void
}
