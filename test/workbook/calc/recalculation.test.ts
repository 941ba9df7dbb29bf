import fc from 'fast-check'
import { undoWorkbookRun, type CellContent, type WorkbookOp } from 'sheetplan'
import { createWorkbook, openWorkbook, type Workbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { cellOp, f, runOps, setCells } from '../edit.js'

describe('long chains', () => {
  const length = 100_000

  it.each([
    ['down', (row: number) => (row === 0 ? 1 : f(`A${row}+1`)), 'A1', `A${length}`],
    ['up', (row: number) => (row === length - 1 ? 1 : f(`A${row + 2}+1`)), `A${length}`, 'A1'],
  ])('calculates 100,000 cells %s the sheet', async (_direction, content, input, output) => {
    const book = await createWorkbook({ sheets: { S: Array.from({ length }, (_, row) => [content(row)]) } })
    expect(await book.read(output)).toEqual([[length]])
    expect((await setCells(book, { [input]: 11 })).status).toBe('done')
    expect(await book.read(output)).toEqual([[length + 10]])
  })
})

describe('cycles', () => {
  it('names the cells of a cycle in new data', async () => {
    await expect(createWorkbook({ sheets: { S: [[f('B1+1'), f('SUM(A1:A2)')]] } })).rejects.toMatchObject({
      code: 'circular_reference',
      message: expect.stringContaining('S!A1 → S!B1 → S!A1'),
    })
  })

  it('fails and rolls back a run that closes one', async () => {
    const book = await createWorkbook({ sheets: { S: [[1, f('A1+1'), f('B1+1')]] } })
    const result = await setCells(book, { A1: f('C1') })
    expect(result).toMatchObject({ status: 'failed', rolledBack: true, errors: [{ code: 'circular_reference' }] })
    expect(JSON.stringify(result)).toContain('S!A1 → S!C1 → S!B1 → S!A1')
    await setCells(book, { A1: 5 })
    expect(await book.read('A1:C1')).toEqual([[5, 6, 7]])
  })

  it('sees none in cells that are named but not read', async () => {
    const book = await createWorkbook({ sheets: { S: [[f('ROW(A1)'), f('IF(A1=1,7,C1)'), f('B1+1')]] } })
    expect(await book.read('A1:C1')).toEqual([[1, 7, 8]])
  })
})

describe('spills', () => {
  const spilling = () => createWorkbook({ sheets: { S: [[2, f('SEQUENCE(A1)'), f('SUM(B1#)'), f('B4*10')]] } })

  it('grow and shrink, and reach the cells that read them', async () => {
    const book = await spilling()
    await setCells(book, { A1: 4 })
    expect(await book.read('B1:D1')).toEqual([[1, 10, 40]])
    await setCells(book, { A1: 1 })
    expect(await book.read('B1:D2')).toEqual([
      [1, 1, 0],
      [null, null, null],
    ])
  })

  it('are blocked by a value, and come back when it goes', async () => {
    const book = await spilling()
    await setCells(book, { A1: 3, B2: 'x' })
    expect(await book.read('B1:B3')).toEqual([[{ error: '#SPILL!' }], ['x'], [null]])
    await setCells(book, { B2: null })
    expect(await book.read('B1:B3')).toEqual([[1], [2], [3]])
  })

  it('go with their formula', async () => {
    const book = await spilling()
    await setCells(book, { B1: 9 })
    expect(await book.read('B1:B2')).toEqual([[9], [null]])
  })
})

describe('the clock and the random source', () => {
  it('can be pinned, and their use is reported', async () => {
    const options = { now: () => new Date(2024, 0, 15, 18), random: () => 0.25 }
    const book = await createWorkbook({ sheets: { S: [[f('NOW()'), f('TODAY()'), 8, f('RAND()*C1')]] } }, options)
    const result = await setCells(book, { C1: 4 })
    expect(await book.read('A1:D1')).toEqual([[45306.75, 45306, 4, 1]])
    expect(result.warnings).toMatchObject([{ code: 'volatile', address: 'D1' }])
  })
})

describe('recalculating only what an edit reaches', () => {
  const [ROWS, COLUMNS] = [7, 'ABCDE']
  const row = fc.integer({ min: 1, max: ROWS })

  // A formula reads only columns to its left, or the cell above, so no cycle can form.
  const contentAt = (column: number): fc.Arbitrary<(at: number) => CellContent> => {
    const constant = fc.oneof(fc.integer({ min: -3, max: 5 }), fc.constantFrom(null, 'x', true)).map((v) => () => v)
    if (column === 0) return constant
    const letter = fc.constantFrom(...COLUMNS.slice(0, column))
    const formula = fc.tuple(letter, letter, row, fc.nat(10)).map(([a, b, n, shape]) => (at: number) => {
      const shapes = [
        `${a}${at}+${b}${n}`,
        `SUM(${a}$1:${a}${at})`,
        `SUM(${a}${at}:${a}$${ROWS})`,
        `COUNT(${a}:${a})+ROW()`,
        `IF(${a}${at}>0,$${b}$${n},-1)`,
        `SUM(${a}${at}:${a}${at + 2})`,
        at > 1 ? `N(${COLUMNS[column]}${at - 1})+1` : '1',
        `SUM(INDIRECT("A${n}"))`,
        `IFERROR(MATCH(2,${a}$1:${a}$${ROWS},0),0)`,
        `SUM(Inputs)*${a}${at}`,
        `SUM(Spills!A:A)+Spills!A${n}`,
      ]
      return f(shapes[shape]!)
    })
    return fc.oneof(constant, formula, formula)
  }
  const write = fc
    .nat(COLUMNS.length - 1)
    .chain((column) =>
      fc
        .tuple(contentAt(column), row, row)
        .map(([content, from, to]) =>
          Array.from({ length: Math.abs(to - from) + 1 }, (_, i) => Math.min(from, to) + i).map((at) =>
            cellOp('S', `${COLUMNS[column]}${at}`, content(at)),
          ),
        ),
    )
  const shift = fc
    .tuple(fc.constantFrom('insertRows', 'deleteRows'), fc.nat(ROWS))
    .map(([kind, start]): WorkbookOp[] => [{ kind, sheetName: 'S', start, count: 1 }])
  const run = fc.array(fc.oneof({ arbitrary: write, weight: 5 }, { arbitrary: shift, weight: 1 }), {
    minLength: 1,
    maxLength: 3,
  })
  const everything = async (book: Workbook) => [await book.read('S!A1:E30'), await book.read('Spills!A1:A30')]

  it('equals recalculating everything, through saves and undos', async () => {
    const step = fc.record({
      ops: run.map((groups) => groups.flat()),
      then: fc.constantFrom('keep', 'keep', 'undo', 'reopen'),
    })
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 3, maxLength: 8 }), async (steps) => {
        let book = await createWorkbook({
          sheets: { S: [[1], [2], [3]], Spills: [[f('SEQUENCE(1+COUNT(S!A:A))')]] },
          names: { Inputs: 'S!A1:A20' },
        })
        for (const { ops, then } of steps) {
          const before = await everything(book)
          const result = await runOps(book, ops)
          expect(result).toMatchObject({ status: 'done' })
          expect(result.warnings?.filter(({ code }) => code === 'unproven') ?? []).toEqual([])
          const saved = await book.save()
          expect(await everything(book)).toEqual(
            await everything(await openWorkbook(saved, { storedValues: 'ignore' })),
          )
          if (then === 'reopen') book = await openWorkbook(saved)
          if (then !== 'undo') continue
          await undoWorkbookRun(result, book.adapter)
          expect(await everything(book)).toEqual(before)
        }
      }),
      { seed: 20261218, numRuns: 120 },
    )
  })
})
