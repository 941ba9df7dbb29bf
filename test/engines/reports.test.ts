import { readFileSync } from 'node:fs'
import { defineModel } from 'sheetplan'
import { compareEngines, reportRequirements, requirementsToMarkdown } from 'sheetplan/testing'
import { describe, expect, it } from 'vitest'
import { withSupportTable } from '../../scripts/engines/support-table.js'
import { all, done, equals, format, formula, planOf, run, value } from './helpers.js'
import { targets } from './targets.js'

describe('compareEngines', () => {
  it('lists the cells that differ even when a check fails, and changes nothing', async () => {
    const adapters = []
    for (const target of [targets.embedded, targets.gridSheet, targets.extableDirect]) {
      adapters.push(
        (
          await target.create({
            Data: [
              ['Qty', 'Total'],
              [null, null],
              [1, null],
            ],
          })
        ).adapter,
      )
    }
    const comparison = await compareEngines(
      planOf(all(value('A2', '007'), formula('B2', 'SUM(A2:A3)'), equals('B2', 1))),
      adapters,
    )
    expect(comparison).toMatchObject({
      status: 'disagree',
      engines: [{ status: 'passed' }, { status: 'failed' }, { engine: 'extable', status: 'refused' }],
      cells: [{ sheetName: 'Data', address: 'B2', values: { embedded: 1, gridsheet: 8 } }],
    })
    for (const adapter of adapters) expect(await run(adapter, equals('B2', null))).toMatchObject(done)
  })
})

describe('requirement reports', () => {
  it('gives each engine a verdict on a plan', () => {
    const report = reportRequirements(planOf(all(formula('A1', 'ROUND(B1,2)'), format('A1', { numberFormat: '0.0' }))))
    expect(JSON.parse(JSON.stringify(report))).toEqual(report)
    expect(report).toMatchObject({ ops: ['setCellFormat', 'setCellFormula'], functions: ['ROUND'] })
    expect(Object.fromEntries(report.engines.map((verdict) => [verdict.engine, verdict]))).toMatchObject({
      embedded: { status: 'supported' },
      bilig: { status: 'unknown' },
      gridsheet: { status: 'unsupported', missingOps: ['setCellFormat'], missingFunctions: ['ROUND'] },
    })
  })

  it('covers a whole model, says which action has no plan, and keeps names as text in Markdown', () => {
    const model = defineModel({
      name: 'a|<b>',
      find: (workbook) => ({ cell: workbook.findName('Rate') }),
      actions: {
        reset: ({ refs, workbook }) => workbook.clear(refs.cell),
        set: {
          input: { kind: 'number', required: true },
          run: ({ refs, workbook, input }) => workbook.writeValue(refs.cell, input),
        },
      },
    })
    const engines = [targets.extableDirect.capabilities]
    expect(reportRequirements(model, { engines, inputs: { set: 1 } })).toMatchObject({
      ops: ['clearCell', 'setCellValue'],
      engines: [{ status: 'supported' }],
    })
    const report = reportRequirements(model, { engines })
    expect(report.engines[0]!.status).toBe('unknown')
    expect(requirementsToMarkdown(report)).toMatch(
      /^# Requirements of a\\\|\\<b\\>\n[^]*\| set \| No plan: [^]*\| extable \| yes \| no plan \|/,
    )
  })
})

it('keeps the support table in step with the capabilities (npm run docs:engines)', () => {
  const page = readFileSync(new URL('../../docs/engines.md', import.meta.url), 'utf8')
  expect(page).toContain('| HyperFormula | yes |')
  expect(withSupportTable(page)).toBe(page)
})
