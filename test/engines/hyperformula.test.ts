import { HyperFormula } from 'hyperformula'
import { undoWorkbookRun } from 'sheetplan'
import { createHyperFormulaAdapter, hyperFormulaCapabilities } from 'sheetplan/hyperformula'
import { expect, it, vi } from 'vitest'
import { all, at, done, doomed, equals, formula, refusalOf, rolledBack, run, value, withOps } from './helpers.js'

function open(sheets: any, config = {}) {
  const engine = HyperFormula.buildFromSheets(sheets, { licenseKey: 'gpl-v3', ...config })
  return { engine, adapter: createHyperFormulaAdapter(engine) }
}

it('lists the functions of the installed version', () => {
  expect(hyperFormulaCapabilities.functions).toEqual(HyperFormula.getRegisteredFunctionNames('enGB').sort())
})

it('puts back what was typed, and formulas that it would respell', async () => {
  const { engine, adapter } = open({ Data: [['15/01/2024', '50%', '#N/A', '=INT(-2.5)', '=A1:B1*2', "'abc"]] })
  const before = engine.getAllSheetsSerialized()
  expect(await run(adapter, doomed(value('A1:F1', 1)))).toMatchObject(rolledBack)
  expect(engine.getAllSheetsSerialized()).toEqual(before)
  expect(await undoWorkbookRun(await run(adapter, value('A1:F1', 1)), adapter)).toMatchObject(done)
  expect(engine.getAllSheetsSerialized()).toEqual(before)
})

it('follows the separators of the instance', async () => {
  const { engine, adapter } = open({ Data: [[1]] }, { functionArgSeparator: ';', decimalSeparator: ',' })
  const text = 'SUM(1.5,A1)&"a,b.c"'
  const checked = all(formula('B1', text), equals('B1', '2.5a,b.c'), (workbook, use) =>
    workbook.check.formulaEquals(use(at('B1')), text),
  )
  expect(await run(adapter, checked)).toMatchObject(done)
  expect(engine.getCellFormula({ sheet: 0, row: 0, col: 1 })).toBe('=SUM(1,5;A1)&"a,b.c"')
})

it('works cell by cell on a name for a range, and on a range in a scalar function', async () => {
  const { engine, adapter } = open({ Data: [[-1], [-2]] })
  engine.addNamedExpression('Costs', '=Data!$A$1:$A$2')
  const edits = all(formula('B1', 'SUM(Costs*2)'), formula('B2', 'SUM(ABS(A1:A2))'), equals('B1', -6), equals('B2', 3))
  expect(await run(adapter, edits)).toMatchObject(done)
})

it('refuses what lies past maxRows, and what it cannot parse', async () => {
  const { adapter } = open({ Data: [[1]] })
  expect(refusalOf(await run(adapter, value('A40001', 1)))).toMatch(/Data!A40001 .*maxRows/)
  expect(refusalOf(await run(adapter, formula('B1', 'SUM(A1:A50000)')))).toMatch(/maxRows/)
  expect(refusalOf(await run(adapter, formula('B1', 'SUM(A1:A2 A2:A3)')))).toMatch(/has no intersections/)
})

it('deletes only the last sheet, and warns when it cannot place one', async () => {
  const { adapter } = open({ Data: [[1]], Middle: [[2]], Last: [[3]] })
  const remove = withOps([{ kind: 'deleteSheet', name: 'Middle' }])
  expect(refusalOf(await run(adapter, remove))).toMatch(/only the last sheet/)
  const added = await run(adapter, withOps([{ kind: 'upsertSheet', name: 'First', order: 0 }]))
  expect(added.warnings).toMatchObject([{ code: 'sheet_order_kept' }])
})

it('writes a block in one call, and many scattered cells outside a batch', async () => {
  const { engine, adapter } = open({ Data: [[]] })
  const [write, batch] = [vi.spyOn(engine, 'setCellContents'), vi.spyOn(engine, 'batch')]
  expect(await run(adapter, value('A1:E200', 1))).toMatchObject(done)
  expect(write).toHaveBeenCalledTimes(1)
  expect(await run(adapter, all(...Array.from({ length: 600 }, (_, i) => value(`G${2 * i + 1}`, i))))).toMatchObject(
    done,
  )
  expect(batch).not.toHaveBeenCalled()
})

it('fails a run that closes a cycle, as the embedded workbook does', async () => {
  const { engine, adapter } = open({ Data: [[1, '=A1+1']] })
  expect(await run(adapter, formula('A1', 'B1*2'))).toMatchObject({
    ...rolledBack,
    errors: [{ code: 'circular_reference', message: expect.stringContaining('Data!A1') }],
  })
  expect(engine.getAllSheetsValues()).toEqual({ Data: [[1, 2]] })
})
