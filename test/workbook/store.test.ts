import fc from 'fast-check'
import { expect, it } from 'vitest'
import { areaHasCell, areasOverlap, cellKey, WHOLE_SHEET } from '../../src/grid/address.js'
import { scatteredDelete, shiftSpan } from '../../src/grid/axis-edit.js'
import { UNPROVEN } from '../../src/grid/values.js'
import { AreaIndex } from '../../src/workbook/store/area-index.js'
import { Flag } from '../../src/workbook/store/flags.js'
import { Journal } from '../../src/workbook/store/journal.js'
import { Sheet } from '../../src/workbook/store/sheet.js'

const seeded = { seed: 7, numRuns: 300 }

it('reverses any writes, with the counts of pending and unproven cells', () => {
  const write = fc.tuple(fc.nat(300), fc.constantFrom(null, 1, 'a', UNPROVEN), fc.constantFrom(0, Flag.Pending))
  fc.assert(
    fc.property(fc.array(write), fc.array(write), (first, second) => {
      const sheet = new Sheet(new Journal(), 'S')
      const column = sheet.column(0)
      const state = () => {
        const cells: [number, unknown, number][] = []
        sheet.forEachCell(WHOLE_SHEET, (row) => cells.push([row, column.value(row), column.flags(row)]))
        expect(column.firstPending(0, 999)).toBe(cells.find(([, , flags]) => flags)?.[0] ?? -1)
        expect(column.firstUnproven(0, 999)).toBe(cells.find(([, value]) => value === UNPROVEN)?.[0] ?? -1)
        return [cells, column.pending, column.unproven]
      }
      for (const [row, value, flags] of first) column.setResult(row, value, flags)
      const before = state()
      const restore = sheet.journal.checkpoint()
      for (const [row, value, flags] of second) column.setResult(row, value, flags)
      state()
      restore()
      expect(state()).toEqual(before)
    }),
    seeded,
  )
})

it('finds the same overlapping areas as a plain search', () => {
  const size = fc.oneof(fc.nat(3), fc.nat(700))
  const area = fc
    .tuple(fc.nat(600), fc.nat(80), size, size)
    .map(([top, left, height, width]) => ({ top, left, bottom: top + height, right: left + width }))
  fc.assert(
    fc.property(fc.array(area, { minLength: 60, maxLength: 200 }), area, (areas, wanted) => {
      const index = new AreaIndex<{ area: typeof wanted; id: number }>()
      areas.forEach((each, id) => index.add({ area: each, id }))
      const found: number[] = []
      index.forEachOver(wanted, ({ id }) => found.push(id))
      expect(found.sort((a, b) => a - b)).toEqual(areas.flatMap((each, id) => (areasOverlap(each, wanted) ? [id] : [])))
    }),
    seeded,
  )
})

it('finds the array over a cell while arrays come, go and change size', () => {
  const step = fc.tuple(fc.nat(5), fc.nat(4), fc.nat(29))
  fc.assert(
    fc.property(fc.array(step, { minLength: 20, maxLength: 60 }), (steps) => {
      const sheet = new Sheet(new Journal(), 'S')
      for (const [slot, height, row] of steps) {
        const area = { top: slot * 5, left: 0, bottom: slot * 5 + height, right: 0 }
        sheet.journal.put(sheet.arrays, cellKey(area.top, 0), height > 0 ? area : undefined)
        expect(sheet.arrayOver(row, 0)).toBe([...sheet.arrays.values()].find((each) => areaHasCell(each, row, 0)))
      }
    }),
    seeded,
  )
})

it('deletes scattered rows at once as it would one by one', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(20)), fc.nat(20), fc.nat(8), (rows, first, extra) => {
      const blocks = rows.sort((a, b) => b - a).map((start) => ({ start, count: 1 }))
      let span: [number, number] | undefined = [first, first + extra]
      for (const block of blocks) span &&= shiftSpan(...span, { kind: 'delete', axis: 'row', ...block })
      expect(shiftSpan(first, first + extra, scatteredDelete('row', blocks))).toEqual(span)
    }),
    seeded,
  )
})
