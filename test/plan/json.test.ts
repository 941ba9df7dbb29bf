import fc from 'fast-check'
import { describeRuntimeRequirements, findName, parsePlan, serializePlan, SheetplanError, verifyPlan } from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { cell, errorOf, isDeepFrozen, planOf, throughJson } from './helpers.js'
import { sampleOps } from './sample-ops.js'
import { mutationsOf, samplePlan } from './sample-plan.js'

const plan = samplePlan(sampleOps)
const text = serializePlan(plan)
const short = serializePlan(samplePlan())

function edited(edit: (data: any) => unknown) {
  const data = JSON.parse(short)
  edit(data)
  return JSON.stringify(data)
}

describe('round trip', () => {
  it('gives the same frozen plan, helpers included', () => {
    const parsed = parsePlan(`\ufeff${text}`)
    expect(short.startsWith('{"format":"sheetplan.plan","version":1,"modelName":')).toBe(true)
    expect(text.startsWith('{"format":"sheetplan.plan","version":2,"modelName":')).toBe(true)
    expect(parsed).toStrictEqual(plan)
    expect(isDeepFrozen(parsed)).toBe(true)
    expect((parsed.refs as any).sales.column('Qty')).toEqual(plan.refs.sales.column('Qty'))
  })

  it('gives the same text whatever the order of keys', () => {
    const reversed = (json: string) =>
      JSON.parse(json, (_, value) =>
        value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
      )
    expect(serializePlan(reversed(JSON.stringify(plan)))).toBe(text)
    expect(serializePlan(parsePlan(JSON.stringify(reversed(text), null, 2)))).toBe(text)
  })

  it('keeps any text and number', () => {
    const values = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.constant(-0),
    )
    fc.assert(
      fc.property(
        values,
        fc.string().filter((name) => name.trim() !== ''),
        (value, name) => {
          const original = planOf([findName(name)], (workbook) => workbook.writeValue(findName(name), value))
          expect(parsePlan(serializePlan(original))).toStrictEqual(original)
        },
      ),
      { seed: 1 },
    )
  })

  it('keeps what JSON can hold of whatever find returned', () => {
    const refs: any = { cell: cell('A1'), year: 2025, helper: () => 1, none: undefined }
    refs.self = refs
    expect(parsePlan(serializePlan(planOf(refs, () => {}))).refs).toEqual({
      cell: cell('A1'),
      year: 2025,
      helper: null,
      self: null,
    })
    expect(parsePlan(serializePlan(planOf(undefined, () => {}))).refs).toEqual({})
  })

  it('does not serialize a malformed plan', () => {
    const commands = [{ kind: 'writeValue', target: cell('A1'), value: NaN }]
    expect(errorOf(() => serializePlan({ ...plan, commands } as any))).toMatchObject({
      code: 'invalid_plan',
      path: 'commands[0].value',
    })
  })
})

describe('parsePlan', () => {
  it('trusts no id or label', () => {
    const forged = parsePlan(edited((data) => (data.commands[2].target.name = 'Secret')))
    expect(forged.commands[2]!.target).toEqual(findName('Secret'))
    expect(verifyPlan(forged).issues).toMatchObject([
      { code: 'command_target_not_resolved', path: 'commands[2].target' },
    ])
    const bare = JSON.stringify({ ...JSON.parse(short), refs: undefined }, (key, value) =>
      key === 'id' || key === 'label' ? undefined : value,
    )
    expect(parsePlan(bare)).toEqual({ ...samplePlan(), refs: {} })
  })

  it.each([
    ['', ''],
    ['[]', ''],
    [short.slice(0, -1), ''],
    [throughJson(plan), ''],
    ['{}', 'format'],
    [edited((data) => Object.assign(data, { version: 3, steps: [] })), 'version'],
    [edited((data) => delete data.checks), 'checks'],
    [edited((data) => (data.commands[0].kind = 'toString')), 'commands[0].kind'],
    [edited((data) => (data.commands[0].target.range.endAddress = 'A1')), 'commands[0].target.range.endAddress'],
    [edited((data) => (data.commands[1].formula = 'SUM(')), 'commands[1].formula'],
    [edited((data) => (data.commands[7].target.where.op = 'like')), 'commands[7].target.where.op'],
    [edited((data) => (data.ops[0].address = 'A0')), 'ops[0].address'],
    [edited((data) => (data.checks[2].expectation.slack = 1)), 'checks[2].expectation.slack'],
    [short.replace('"value":"=text"', '"value":1e999'), 'commands[0].value'],
  ])('refuses bad text %# with its path', (bad, path) => {
    expect(errorOf(() => parsePlan(bad))).toMatchObject({
      code: 'invalid_plan',
      path,
      message: expect.stringContaining(path),
    })
  })

  it('names the limit that is passed, and lets it be adjusted', () => {
    const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth)
    const withMember = (key: string, depth: number) => edited((data) => (data[key] = '?')).replace('"?"', nested(depth))
    const deepFormula = edited((data) => (data.commands[1].formula = `${'('.repeat(200)}1${')'.repeat(200)}`))
    const accented = edited((data) => (data.modelName = 'é'))
    const cases = [
      [withMember('input', 100), 'maxInputDepth', 64, 100],
      [withMember('refs', 100), 'maxInputDepth', 64, 100],
      [deepFormula, 'maxFormulaDepth', 128, 200],
      [accented, 'maxPlanBytes', accented.length, accented.length + 1],
    ] as const
    for (const [json, limit, tooLow, enough] of cases) {
      expect(errorOf(() => parsePlan(json, { [limit]: tooLow }))).toMatchObject({
        code: 'limit_exceeded',
        message: expect.stringContaining(limit),
      })
      expect(parsePlan(json, { [limit]: enough }).actionName).toBe('go')
    }
    expect(errorOf(() => parsePlan(withMember('input', 200_000))).code).toBe('limit_exceeded')
    expect(errorOf(() => parsePlan(withMember('input', 200_000), { maxInputDepth: Infinity })).code).toBe(
      'invalid_plan',
    )
  })

  it('gives a usable plan or a coded error for any mutation', () => {
    const spliced = fc
      .tuple(
        fc.noBias(fc.nat(short.length)),
        fc.nat(3),
        fc.string({ unit: fc.constantFrom(...'"{}[]:,\\0-eA(\''), maxLength: 2 }),
      )
      .map(([at, removed, added]) => short.slice(0, at) + added + short.slice(at + removed))
    const outcomes = new Set<string>()
    fc.assert(
      fc.property(fc.oneof(mutationsOf(short), spliced), (mutated) => {
        let parsed
        try {
          parsed = parsePlan(mutated)
        } catch (thrown) {
          if (!(thrown instanceof SheetplanError)) throw thrown
          return void outcomes.add(thrown.code)
        }
        outcomes.add(verifyPlan(parsed).status)
        // A copy is not known to be well formed, so it takes the thorough path.
        expect(verifyPlan({ ...parsed })).toEqual(verifyPlan(parsed))
        expect(serializePlan({ ...parsed })).toBe(serializePlan(parsed))
        expect(describeRuntimeRequirements(parsed).modelName).toBe(parsed.modelName)
      }),
      { seed: 1, numRuns: 1500 },
    )
    expect([...outcomes].sort()).toEqual(['invalid', 'invalid_plan', 'valid'])
  })
})
