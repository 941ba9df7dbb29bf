import fc from 'fast-check'
import { defineModel, runWorkbookAction, undoWorkbookRun, type WorkbookOp, type WorkbookRunResult } from 'sheetplan'
import { openWorkbook, type Workbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { checkPackage } from '../../../scripts/corpus/package-check.js'
import { areaHasCell, formatArea, type Area } from '../../../src/grid/address.js'
import { scatteredDelete, shiftIndex, type GridEdit } from '../../../src/grid/axis-edit.js'
import { shiftFormula } from '../../../src/formula/rewrite.js'
import { isUnproven } from '../../../src/grid/values.js'
import { moveCells } from '../../../src/workbook/edits/lines/move-cells.js'
import { shiftCellFormulas } from '../../../src/workbook/edits/lines/shift-formulas.js'
import { copyWrapping } from '../../../src/workbook/edits/references/relative.js'
import { shiftRule } from '../../../src/workbook/edits/references/rules.js'
import { Book } from '../../../src/workbook/store/book.js'
import { Flag } from '../../../src/workbook/store/flags.js'
import { Formula } from '../../../src/workbook/store/formula.js'
import { Sheet } from '../../../src/workbook/store/sheet.js'
import { cellOp, f, runOps } from '../edit.js'
import { differingParts } from '../fixtures.js'
import { range } from './helpers.js'
import { richWorkbook } from './rich-fixture.js'

const scale = Number(process.env.PROPERTY_SCALE ?? 1)
const runs = (numRuns: number) => ({ seed: 4, numRuns: numRuns * scale })
const upTo = (max: number) => fc.nat({ max })
const count = fc.integer({ min: 1, max: 3 })
const areaUpTo = (max: number) =>
  fc
    .tuple(upTo(max), upTo(max), upTo(3), upTo(2))
    .map(([top, left, rows, columns]): Area => ({ top, left, bottom: top + rows, right: left + columns }))

describe('following by arithmetic agrees with rewriting each cell', () => {
  const axis = fc.constantFrom('row', 'column')
  const gridEdit: fc.Arbitrary<GridEdit> = fc.oneof(
    fc.record({ kind: fc.constantFrom('insert', 'delete'), axis, start: upTo(12), count }),
    fc.record({ kind: fc.constant('move'), axis, start: upTo(12), count, target: upTo(12) }),
    fc.uniqueArray(upTo(5), { minLength: 1 }).map((starts) =>
      scatteredDelete(
        'row',
        starts.map((n) => ({ start: n * 3, count: 1 + (n % 2) })),
      ),
    ),
  )
  const dollar = fc.constantFrom('', '$')
  const corner = fc
    .tuple(dollar, fc.constantFrom(...'ACDFH'), dollar, fc.integer({ min: 1, max: 9 }))
    .map((parts) => parts.join(''))
  const reference = fc.tuple(
    fc.constantFrom('', '', 'S!', 'O!'),
    fc.oneof(
      corner,
      fc.tuple(corner, corner).map((ends) => ends.join(':')),
      fc.constantFrom('C:D', '$2:4'),
    ),
  )
  const formula = fc
    .array(
      reference.map((parts) => parts.join('')),
      { minLength: 1, maxLength: 3 },
    )
    .map((parts) => parts.join('+'))
  const tidy = (text: string) =>
    copyWrapping(copyWrapping(copyWrapping(text, 20, 20), 1, 1), -21, -21).replace(/(\$?)([A-Z]+|\d+)/g, '$2')
  const cellsOf = ({ top, left, bottom, right }: Area) =>
    Array.from({ length: bottom - top + 1 }).flatMap((_, r) =>
      Array.from({ length: right - left + 1 }, (_, c) => [top + r, left + c] as const),
    )
  const movedCell = (row: number, column: number, edit: GridEdit | undefined) =>
    !edit ? [row, column] : edit.axis === 'row' ? [shiftIndex(row, edit), column] : [row, shiftIndex(column, edit)]

  function twoSheets() {
    const book = new Book()
    const sheets = ['S', 'O'].map((name) => new Sheet(book.journal, name))
    book.changeLayout({ sheets })
    return { book, sheets }
  }

  it('for filled formulas', () => {
    const property = fc.property(formula, areaUpTo(6), upTo(1), gridEdit, (text, area, own, edit) => {
      const { book, sheets } = twoSheets()
      const [sheet, shift] = [sheets[own]!, { sheet: sheets[0]!, edit }]
      const filled = new Formula(text, area.top, area.left, 'plain')
      for (const [row, column] of cellsOf(area)) sheet.column(column).setContent(row, 0, filled, 0)
      shiftCellFormulas(book, shift, 'edit')
      moveCells(shift)
      for (const [row, column] of cellsOf(area)) {
        const [r, c] = movedCell(row, column, own === 0 ? edit : undefined)
        if (r === undefined || c === undefined) continue
        const before = filled.textAt(row, column)
        const expected = shiftFormula(before, sheet.name, 'S', edit)
        expect(tidy(sheet.formula(r, c)!.textAt(r, c))).toBe(tidy(expected))
        expect(Boolean(sheet.flags(r, c) & Flag.Reworded)).toBe(expected !== before)
      }
    })
    fc.assert(property, runs(1000))
  })

  it('for rules', () => {
    const property = fc.property(formula, areaUpTo(6), upTo(1), gridEdit, (text, area, own, edit) => {
      const { sheets } = twoSheets()
      const rules = shiftRule({ areas: [area], formulas: [text] }, sheets[own]!, { sheet: sheets[0]!, edit })
      for (const [row, column] of cellsOf(area)) {
        const [r, c] = movedCell(row, column, own === 0 ? edit : undefined)
        if (r === undefined || c === undefined) continue
        const covering = rules.filter(({ areas }) => areas.some((other) => areaHasCell(other, r, c)))
        expect(covering).toHaveLength(1)
        const { areas, formulas } = covering[0]!
        const [top, left] = [Math.min(...areas.map((a) => a.top)), Math.min(...areas.map((a) => a.left))]
        const expected = shiftFormula(
          copyWrapping(text, row - area.top, column - area.left),
          sheets[own]!.name,
          'S',
          edit,
        )
        expect(tidy(copyWrapping(formulas[0]!, r - top, c - left))).toBe(tidy(expected))
      }
    })
    fc.assert(property, runs(1000))
  })

  it('and a filled formula stays one formula on either side of a cut', () => {
    const { book, sheets } = twoSheets()
    const [sheet] = sheets as [Sheet]
    const filled = new Formula('A2-A1+$C$500', 1, 1, 'plain')
    for (let row = 1; row < 1000; row++) sheet.column(1).setContent(row, 0, filled, 0)
    const shift = {
      sheet,
      edit: scatteredDelete(
        'row',
        [100, 200, 300].map((start) => ({ start, count: 1 })),
      ),
    }
    shiftCellFormulas(book, shift, 'edit')
    moveCells(shift)
    const distinct = new Set<Formula>()
    sheet.forEachFormula((found) => distinct.add(found))
    expect([...distinct].map(({ text }) => text)).toEqual(['A2-A1+$C$497', 'A101-#REF!+$C$497'])
  })
})

describe('any series of structural ops', () => {
  const sheetName = fc.constantFrom('S', 'S', 'Other', 'Other', 'Pivot', 'New')
  const cells = fc.tuple(areaUpTo(5), sheetName).map(([area, name]) => range(formatArea(area), name))
  const span = { sheetName, start: upTo(7), count }
  const kind = <K extends string>(...kinds: K[]) => fc.constantFrom(...kinds)
  const record = <T>(fields: { [K in keyof T]: fc.Arbitrary<T[K]> }) => fc.record(fields, { noNullPrototype: true })
  const lineOp = fc.oneof(
    record({ kind: kind('insertRows', 'insertColumns', 'deleteRows', 'deleteColumns'), ...span }),
    record({ kind: kind('moveRows', 'moveColumns'), ...span, target: upTo(7) }),
  )
  const table = fc.tuple(
    fc.constantFrom('T', 'U'),
    fc.oneof(areaUpTo(8), areaUpTo(0)),
    sheetName,
    fc.boolean(),
    fc.boolean(),
  )
  const sort = fc
    .tuple(areaUpTo(2), sheetName, fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }), fc.subarray([0]))
    .map(([area, name, order, fixedColumns]): WorkbookOp => ({
      kind: 'sortCells',
      range: range(formatArea(area), name),
      order: order.filter((row) => row <= area.bottom - area.top),
      fixedColumns,
    }))
  const paste = fc
    .tuple(areaUpTo(3), sheetName, upTo(5), upTo(3), count, sheetName, fc.boolean())
    .map(([source, from, top, left, times, to, withExtras]): WorkbookOp => {
      const [bottom, right] = [top + (source.bottom - source.top + 1) * times - 1, left + source.right - source.left]
      const target = range(formatArea({ top, left, bottom, right }), to)
      return { kind: 'copyFormats', range: target, source: range(formatArea(source), from), withExtras }
    })
  const op: fc.Arbitrary<WorkbookOp> = fc.oneof(
    { arbitrary: lineOp, weight: 10 },
    { arbitrary: record({ kind: kind('insertCells', 'deleteCells'), range: cells, count }), weight: 4 },
    record({ kind: kind('resizeRanges'), range: cells, start: upTo(5), count }),
    record({ kind: kind('clearExtras'), range: cells }),
    { arbitrary: sort, weight: 4 },
    { arbitrary: paste, weight: 4 },
    {
      arbitrary: fc.tuple(sheetName, fc.constantFrom('New', 'Copy')).map(([name, newName]): WorkbookOp => {
        const tableNames: Record<string, string> = name === 'Other' ? { T: `T_${newName}` } : {}
        return { kind: 'copySheet', sheetName: name, newName, tableNames }
      }),
      weight: 4,
    },
    record({
      kind: kind('updateRowMetadata', 'updateColumnMetadata'),
      ...span,
      size: fc.constantFrom(null, 50),
      hidden: fc.constantFrom(null, true),
    }),
    record({ kind: kind('upsertSheet'), name: sheetName, order: upTo(3) }),
    record({ kind: kind('renameSheet'), oldName: sheetName, newName: sheetName }),
    record({ kind: kind('deleteSheet'), name: sheetName }),
    record({ kind: kind('deleteTable', 'deleteDefinedName'), name: fc.constantFrom('T', 'Amounts') }),
    record({ kind: kind('mergeCells', 'unmergeCells'), range: cells }),
    record({ kind: kind('setFreezePane'), sheetName, rows: upTo(2), cols: upTo(2) }),
    cells.map((area): WorkbookOp => ({
      kind: 'upsertDefinedName',
      name: 'Amounts',
      value: { kind: 'range-ref', ...area },
    })),
    cells.map((area): WorkbookOp => ({
      kind: 'setDataValidation',
      validation: { range: area, rule: { kind: 'checkbox' } },
    })),
    cells.map((area): WorkbookOp => ({ kind: 'clearDataValidation', sheetName: area.sheetName, range: area })),
    fc
      .tuple(cells, fc.constantFrom<any>(7, 'x', null, f('SEQUENCE(2,2)'), f('ROW()')))
      .map(([area, content]) => cellOp(area.sheetName, area.startAddress, content)),
    table.map(([name, area, sheet, headerRow, totalsRow]): WorkbookOp => {
      area = { ...area, bottom: area.bottom + 1 }
      const columnNames = ['Qty', 'Cost', 'More'].slice(0, area.right - area.left + 1)
      return {
        kind: 'upsertTable',
        table: { name, ...range(formatArea(area), sheet), columnNames, headerRow, totalsRow },
      }
    }),
  )
  const series = fc.array(op, { minLength: 3, maxLength: 8 })
  const file = richWorkbook()
  const formats = ['S', 'Other'].flatMap((name) =>
    ['A1', 'B2', 'B3'].map((address): WorkbookOp => ({
      kind: 'setCellFormat',
      sheetName: name,
      address,
      format: '0.0',
    })),
  )
  const cellsIn = (book: Workbook) =>
    Promise.all(
      book.sheetNames.flatMap((name) => [book.read(`'${name}'!A1:Z30`), book.readFormulas(`'${name}'!A1:Z30`)]),
    )

  it('saves to a sound file with the same cells, rolls back exactly, and undoes exactly', async () => {
    let applied = 0
    const property = fc.asyncProperty(series, async (ops) => {
      const book = await openWorkbook(file)
      await runOps(book, formats)
      const done: { next: WorkbookOp; result: WorkbookRunResult; before: Uint8Array }[] = []
      for (const next of ops) {
        const before = await book.save()
        const result = await runOps(book, [next])
        if (result.status === 'done') done.push({ next, result, before })
        else expect(result.errors[0]!.code).toMatch(/^edit_refused|_not_found|^circular_reference|^invalid_workbook_op/)
      }
      applied += done.length
      const saved = await book.save()
      expect(checkPackage(saved, file)).toEqual([])
      const reopened = await openWorkbook(saved)
      expect(await cellsIn(reopened)).toEqual(await cellsIn(book))
      // A formula that is moved into its own range is on a cycle, and so unproven.
      expect((await reopened.audit()).mismatches.filter(({ stored }) => !isUnproven(stored))).toEqual([])
      for (const { result, before } of done.toReversed()) {
        await undoWorkbookRun(result, book.adapter)
        expect(differingParts(await book.save(), before)).toEqual([])
      }

      const failing = defineModel({
        name: 'failing',
        find: (workbook) => ({ missing: workbook.findName('Missing') }),
        actions: {
          edit({ refs, workbook }) {
            for (const { next } of done) workbook.addOp(next)
            workbook.check.exists(refs.missing)
          },
        },
      })
      expect((await runWorkbookAction(failing, 'edit', book.adapter)).status).toBe('failed')
      // Saving gives the original bytes while nothing has changed, so only another edit shows what is left behind.
      // What is done to the copy of a sheet goes in the next run.
      const batches: WorkbookOp[][] = [[]]
      for (const { next } of done) {
        batches.at(-1)!.push(next)
        if (next.kind === 'copySheet') batches.push([])
      }
      for (const batch of batches) await runOps(book, batch)
      expect(differingParts(await book.save(), saved)).toEqual([])
    })
    await fc.assert(property, runs(60))
    expect(applied).toBeGreaterThan(120)
  })
})
