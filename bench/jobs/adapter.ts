import assert from 'node:assert/strict'
import type { HyperFormula } from 'hyperformula'
import type { WorkbookModel } from 'sheetplan'
import type { Job, Side } from '../job.js'
import { assertDone, loadHyperFormula, times } from './libraries.js'
import { priceOf } from './orders.js'

const COLUMNS = 'ABCDEFGHIJ'

function valuesFor(size: number): number[][] {
  return times(size / COLUMNS.length, (row) => times(COLUMNS.length, (column) => priceOf(row * 10 + column)))
}

function readBlock(engine: HyperFormula, height: number): unknown {
  const end = { sheet: 0, row: height - 1, col: COLUMNS.length - 1 }
  return engine.getRangeValues({ start: { sheet: 0, row: 0, col: 0 }, end })
}

/** A model whose action `fill` writes the values, as one block or with a command for each cell, and checks them. */
export async function fillModel(size: number, by: 'block' | 'cell'): Promise<WorkbookModel> {
  const { defineModel } = await import('sheetplan')
  const values = valuesFor(size)
  const sheetName = 'Data'
  return defineModel({
    name: 'fill',
    find: (workbook) => ({
      block: workbook.findRange({ sheetName, startAddress: 'A1', endAddress: `J${values.length}` }),
      cells: times(by === 'cell' ? size : 0, (i) =>
        workbook.findRange({ sheetName, address: `${COLUMNS.charAt(i % 10)}${Math.floor(i / 10) + 1}` }),
      ),
    }),
    actions: {
      fill({ refs, workbook }) {
        if (by === 'block') workbook.writeValues(refs.block, values)
        refs.cells.forEach((ref, i) => workbook.writeValue(ref, priceOf(i)))
        workbook.check.valuesEqual(refs.block, values)
      },
    },
  })
}

function throughAdapter(by: 'block' | 'cell'): Side {
  return async ({ size, timed }) => {
    const { runWorkbookAction } = await import('sheetplan')
    const { createHyperFormulaAdapter } = await import('sheetplan/hyperformula')
    const [model, engine] = [await fillModel(size, by), (await loadHyperFormula())([])]
    assertDone(await timed(() => runWorkbookAction(model, 'fill', createHyperFormulaAdapter(engine))))
    assert.deepEqual(readBlock(engine, size / 10), valuesFor(size))
  }
}

function directly(by: 'block' | 'cell'): Side {
  return async ({ size, timed }) => {
    const [values, engine] = [valuesFor(size), (await loadHyperFormula())([])]
    const found = await timed(() => {
      if (by === 'block') engine.setCellContents({ sheet: 0, row: 0, col: 0 }, values)
      else {
        // Not `batch`, which takes time in the square of the number of calls.
        engine.suspendEvaluation()
        values.forEach((cells, row) => {
          cells.forEach((value, col) => engine.setCellContents({ sheet: 0, row, col }, value))
        })
        engine.resumeEvaluation()
      }
      return readBlock(engine, values.length)
    })
    assert.deepEqual(found, values)
  }
}

function writes(name: string, by: 'block' | 'cell'): Job {
  return { name, size: 100_000, ours: throughAdapter(by), peer: { name: 'direct calls', run: directly(by), time: 1.5 } }
}

export const adapter = writes('adapter', 'block')

/** Every other row of a column, so that no two cells can be written together. */
const scattered: Side = async ({ size, timed }) => {
  const { defineModel, runWorkbookAction } = await import('sheetplan')
  const { createHyperFormulaAdapter } = await import('sheetplan/hyperformula')
  const engine = (await loadHyperFormula())([['Parity', 'Seen'], ...times(size, (i) => [i % 2, 0])])
  const model = defineModel({
    name: 'mark',
    find: (workbook) => {
      const table = workbook.findTable({ headers: ['Parity', 'Seen'] })
      return workbook.findRows({ table, where: { column: 'Parity', op: 'eq', value: 1 } }).column('Seen')
    },
    actions: {
      mark({ refs, workbook }) {
        workbook.writeValue(refs, 1)
        workbook.check.valueEquals(refs, 1)
      },
    },
  })
  assertDone(await timed(() => runWorkbookAction(model, 'mark', createHyperFormulaAdapter(engine))))
  assert.equal(engine.calculateFormula('=SUM(B:B)', 0), size / 2)
}

export const adapterVariants: Job[] = [
  { ...writes('adapter-commands', 'cell'), scaleFrom: 10_000 },
  { name: 'adapter-scattered', size: 10_000, ours: scattered },
]
