import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { accessOf, viewThrough } from '../../src/adapter/access.js'
import { Snapshot } from '../../src/adapter/cells/snapshot.js'
import { AreaPool } from '../../src/adapter/dependencies/area-pool.js'
import { FormulaGraph } from '../../src/adapter/dependencies/graph.js'
import { areaBetween, areaHasCell, areasOverlap } from '../../src/grid/address.js'
import { formatSheetArea, formatSheetCell, parseSheetArea } from '../../src/formula/sheet-names.js'
import { embedded, f, salesRows, salesTable } from './helpers.js'

const position = fc.record({ row: fc.nat(60), column: fc.nat(8) })
const area = fc.tuple(position, position).map(([a, b]) => ({ sheetName: 'S', ...areaBetween(a, b) }))
const listed = (cells: Iterable<any>) =>
  [...cells].map(({ sheetName, row, column }) => formatSheetCell(sheetName, row, column)).sort()

describe('the formula graph', () => {
  const book = {
    sheets: {
      S: salesRows,
      R: [
        [f('SUM(Sales[Amount])'), f('Twice'), f('SUM(S:R!C2)'), f('"S!C2 Twice"')],
        [f('SEQUENCE(2,1,A1)'), f('A3')],
      ],
    },
    names: { Twice: 'First*2', First: 'S!$C$2' },
    tables: [salesTable],
  }
  const graph = async () => FormulaGraph.of(await viewThrough(accessOf(await embedded(book))))

  it('finds dependents through tables, names, 3-D references and spills', async () => {
    expect(listed((await graph()).dependents([parseSheetArea('S!C2') as any]))).toEqual([
      "'R'!A1",
      "'R'!A2",
      "'R'!B1",
      "'R'!B2",
      "'R'!C1",
      'S!E2',
    ])
  })

  it('finds the cells behind a formula', async () => {
    const all = await graph()
    const behind = (cell: string) => all.precedents([parseSheetArea(cell) as any]).map(formatSheetArea)
    expect(behind('R!B1')).toEqual(['S!C2'])
    expect(behind('R!B2')).toEqual(expect.arrayContaining(["'R'!A2", 'S!E2:E4', 'S!C2', 'S!D4']))
  })
})

describe('indexes agree with a plain scan', () => {
  it('a pool gives each overlapping area once', () => {
    const property = fc.property(fc.array(area, { size: 'medium' }), fc.array(area), (items, queries) => {
      const [pool, left] = [new AreaPool([...items]), new Set(items)]
      for (const query of queries) {
        pool.take(query, (item) => expect(areasOverlap(item, query) && left.delete(item)).toBe(true))
        expect([...left].filter((item) => areasOverlap(item, query))).toEqual([])
      }
    })
    fc.assert(property, { seed: 1 })
  })

  it('a snapshot has the cells of every area that it has loaded', async () => {
    const cells = Array.from({ length: 61 * 9 }, (_, i) => ({
      row: Math.floor(i / 9),
      column: i % 9,
      value: i,
    })).filter(({ value }) => value % 7 < 3)
    const read = (wanted: any) => cells.filter(({ row, column }) => areaHasCell(wanted, row, column))
    const property = fc.asyncProperty(fc.array(area), fc.array(area), async (first, second) => {
      const snapshot = await (await new Snapshot(read).load(first)).load(second)
      for (const one of [...second, ...first]) expect(snapshot.within(one)).toEqual(read(one))
    })
    await fc.assert(property, { seed: 2 })
  })
})
