import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { Ajv2020 } from 'ajv/dist/2020.js'
import fc from 'fast-check'
import { format, resolveConfig } from 'prettier'
import { parsePlan, serializePlan } from 'sheetplan'
import { expect, it } from 'vitest'
import { planDocument } from '../../src/plan/json/plan-shape.js'
import { sampleOps } from './sample-ops.js'
import { mutationsOf, samplePlan } from './sample-plan.js'

const path = fileURLToPath(new URL('../../schema/plan.schema.json', import.meta.url))

/** The parser's own schema, with each titled part moved to `$defs`. */
function schemaOfParser() {
  const $defs: Record<string, unknown> = {}
  const hoist = (node: any): unknown => {
    if (typeof node !== 'object' || node === null) return node
    if (Array.isArray(node)) return node.map(hoist)
    const copy = Object.fromEntries(Object.entries(node).map(([key, member]) => [key, hoist(member)]))
    if (typeof node.title !== 'string') return copy
    expect(($defs[node.title] ??= copy)).toEqual(copy)
    return { $ref: `#/$defs/${node.title}` }
  }
  const root = hoist(planDocument.schema) as object
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'Sheetplan plan, versions 1 and 2',
    ...root,
    $defs,
  }
}

it('is the schema of the parser (rewrite it with vitest -u)', async () => {
  const text = await format(JSON.stringify(schemaOfParser()), { ...(await resolveConfig(path)), filepath: path })
  await expect(text).toMatchFileSnapshot(path)
})

it('accepts what the parser accepts, but for rules that JSON Schema cannot state', () => {
  const validate = new Ajv2020({ allowUnionTypes: true, strictRequired: false }).compile(
    JSON.parse(readFileSync(path, 'utf8')),
  )
  const beyondSchema = /does not parse|lies before the start|must be rectangular/
  const text = serializePlan(samplePlan(sampleOps))
  expect(validate(JSON.parse(text))).toBe(true)
  fc.assert(
    fc.property(fc.oneof(mutationsOf(text), mutationsOf(serializePlan(samplePlan()))), (mutated) => {
      let refusal: string | undefined
      try {
        parsePlan(mutated)
      } catch (thrown) {
        refusal = (thrown as Error).message
      }
      fc.pre(!beyondSchema.test(refusal ?? ''))
      expect(validate(JSON.parse(mutated)), refusal).toBe(refusal === undefined)
    }),
    { seed: 1, numRuns: 1500, endOnFailure: true },
  )
})
