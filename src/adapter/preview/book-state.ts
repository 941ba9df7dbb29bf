import type { SheetArea } from '../../grid/address.js'
import { groupBy, mergeAreas, wholeSheet } from '../cells/areas.js'
import { snapshotOfAll, type Snapshot } from '../cells/snapshot.js'
import { AreaPool } from '../dependencies/area-pool.js'
import { dependenciesOf } from '../dependencies/dependencies.js'
import type { DriverCell, DriverDependencies, WorkbookDriver, WorkbookLayout } from '../driver.js'

/** Every cell of a workbook at one moment. Its dependencies must be asked before the workbook changes. */
export class BookState {
  readonly dependencies: DriverDependencies

  private constructor(
    readonly layout: WorkbookLayout,
    readonly cells: Snapshot,
    driver: WorkbookDriver,
  ) {
    this.dependencies = dependenciesOf({
      layout,
      read: (area) => cells.within(area),
      dependencies: driver.dependencies,
    })
  }

  static async of(driver: WorkbookDriver, layout: WorkbookLayout): Promise<BookState> {
    return new BookState(layout, await snapshotOfAll(driver, layout), driver)
  }

  /** The filled cells in any of the areas, sheet by sheet and row by row, each with its sheet. */
  cellsIn(areas: readonly SheetArea[]): Map<DriverCell, string> {
    const bySheet = groupBy(mergeAreas(areas), (area) => area.sheetName)
    const found = new Map<DriverCell, string>()
    for (const sheetName of this.layout.sheetNames.filter((name) => bySheet.has(name))) {
      const cells = this.cells.within(wholeSheet(sheetName))
      const pool = new AreaPool(
        cells.map(({ row, column }, index) => ({ top: row, left: column, bottom: row, right: column, index })),
      )
      const isIn = new Uint8Array(cells.length)
      for (const area of bySheet.get(sheetName) ?? []) pool.take(area, ({ index }) => (isIn[index] = 1))
      cells.forEach((cell, index) => isIn[index] && found.set(cell, sheetName))
    }
    return found
  }

  /** The results that move with the clock or by chance. */
  async restlessCells(): Promise<Map<DriverCell, string>> {
    const sources = await this.dependencies.volatileCells()
    return this.cellsIn(sources.length > 0 ? sources.concat(await this.dependencies.dependentsOf(sources, 'all')) : [])
  }
}
