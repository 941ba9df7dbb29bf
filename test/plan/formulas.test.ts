import { parse, tokenize } from '@borgar/fx'
import fc from 'fast-check'
import { findByLabel, findName, findRange, findRows, findTable, formula } from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { parseStructured } from '../../src/formula/structured.js'
import { parseFormula } from '../../src/formula/syntax.js'
import { tokensOfInputs } from '../../src/plan/formulas/tokens.js'
import { cell, errorOf, isDeepFrozen, throughJson } from './helpers.js'

const [a, b] = [cell('A1'), cell('B1:B9')]
const table = findTable({ name: 'Inputs' })
const rowsWhere = (value: string | number) => findRows({ table, where: { column: 'Id', op: 'eq', value } })

describe('helpers', () => {
  it.each([
    [formula.raw('  = sum( A1 , 2 ) '), 'sum( A1 , 2 )'],
    [formula.multiply(a, 2), '(Sheet1!A1)*(2)'],
    [formula.add('=1+1', true), '(1+1)+(TRUE())'],
    [formula.divide(formula.subtract(1, -2), false), '((1)-(-2))/(FALSE())'],
    [formula.sum(a, b), 'SUM(Sheet1!A1,Sheet1!B1:B9)'],
    [formula.call(' _xlfn._xlws.filter ', [b, 'C1:C9']), 'FILTER(Sheet1!B1:B9,C1:C9)'],
    [formula.call('now', []), 'NOW()'],
    [formula.text('say "hi"'), '"say ""hi"""'],
    [formula.ref(findRange({ sheetName: "Bob's", address: 'A1' })), "'Bob''s'!A1"],
    [formula.ref(findRange({ sheetName: 'Q1', address: 'A1' })), "'Q1'!A1"],
    [formula.ref(findName('Größe')), 'Größe'],
    [formula.ref(table.column('Unit Price')), 'Inputs[Unit Price]'],
    [formula.ref(table.column("# of Bob's [kg]")), "Inputs['# of Bob''s '[kg']]"],
  ])('spells expression %#', (expression, source) => {
    expect(expression).toMatchObject({ kind: 'formula', source })
    expect(isDeepFrozen(expression)).toBe(true)
  })

  it('lists inputs once, in order of first use', () => {
    expect(formula.inputs(formula.add(formula.sum(b, a), cell('a1')))).toEqual([b, a])
    expect(formula.raw('1', { inputs: [a, a] }).inputs).toEqual([a])
    expect([formula.source(3), formula.inputs(3)]).toEqual(['3', []])
  })

  it.each([
    () => formula.raw('SUM('),
    () => formula.raw('='),
    () => formula.raw('==1'),
    () => formula.raw('1', { inputs: ['A1' as any] }),
    () => formula.add(NaN, 1),
    () => formula.add('1)+(2', 1),
    () => formula.add(null as any, 1),
    () => formula.call('SUM(1)+MAX', []),
    () => formula.call('SUM', 1 as any),
    () => formula.call('LET', [1, 2, 3]),
    () => formula.text(1 as any),
    () => formula.sameRow(a as any),
  ])('refuses misuse %#', (build) => {
    expect(errorOf(build).code).toBe('invalid_formula')
  })

  it('limits nesting, adjustably', () => {
    const deep = `${'('.repeat(200)}1${')'.repeat(200)}`
    expect(formula.raw(deep, { maxFormulaDepth: 200 }).source).toBe(deep)
    expect(errorOf(() => formula.raw(deep))).toMatchObject({
      code: 'limit_exceeded',
      message: expect.stringContaining('maxFormulaDepth'),
    })
  })
})

describe('formula.expr', () => {
  it('makes inputs of refs and text of strings', () => {
    expect(formula.expr`=IF(${a} > ${2}, ${'A1"'}, ${true})`).toEqual({
      kind: 'formula',
      source: 'IF(Sheet1!A1 > 2, "A1""", TRUE())',
      inputs: [a],
    })
  })

  it('keeps the meaning of a nested expression', () => {
    expect(formula.expr`${formula.expr`${a}+1`}*${formula.sum(b)}`.source).toBe('(Sheet1!A1+1)*SUM(Sheet1!B1:B9)')
    expect(formula.expr`SUM(${a}:${cell('A9')})+B${7}`.source).toBe('SUM(Sheet1!A1:Sheet1!A9)+B7')
  })

  it('never lets text become code', () => {
    expect(errorOf(() => formula.expr`"Dear ${'&A1&'}"`).message).toContain('outside quotes')
    expect(errorOf(() => formula.expr`${'a'}${'b'}`).code).toBe('invalid_formula')
    expect(errorOf(() => formula.expr`${a}0`).code).toBe('invalid_formula')
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...'"\'&()A1,!#[] \n') }), (text) => {
        expect(parse(tokenize(formula.expr`LEN(${text})`.source))).toMatchObject({ arguments: [{ value: text }] })
      }),
      { seed: 1 },
    )
  })
})

describe('tokens', () => {
  it('spells any column name as one token', () => {
    const names = fc
      .string({ unit: fc.constantFrom(...'ab []#@\':,"é\n'), minLength: 1 })
      .filter((name) => name.trim() !== '')
    fc.assert(
      fc.property(names, (name) => {
        const token = formula.source(table.column(name))
        expect(parseFormula(`${token}*2`)).toMatchObject({ arguments: [{ value: token }, { value: 2 }] })
        expect(parseStructured(token)).toMatchObject({ table: 'Inputs', columns: [name.trim()] })
      }),
      { seed: 1, numRuns: 300 },
    )
  })

  it('gives every other ref a name of its own that survives JSON', () => {
    const refs = [
      table,
      findByLabel({ label: 'Interest rate' }),
      findByLabel({ label: 'Interest-rate' }),
      findByLabel({ label: '利率'.repeat(300) }),
      findName('Net sales'),
      findName('TAX2024'),
      findTable({ name: 'My table' }).column('A'),
      findTable({ headers: ['A'] }).column('A'),
      ...['a', 'A', '1', ...Array(2000).keys()].map((value) => rowsWhere(value).column('A')),
    ]
    const tokens = refs.map(formula.source)
    expect(new Set(tokens.map((token) => token.toUpperCase())).size).toBe(refs.length)
    expect(
      tokens.map((token) =>
        tokenize(token)
          .map(({ type }) => type)
          .join(),
      ),
    ).toEqual(refs.map(() => 'range_named'))
    expect(throughJson(refs).map(formula.source)).toEqual(tokens)
  })

  it('keeps the spelling that stored plans hold', () => {
    expect(formula.source(findByLabel({ label: 'Interest rate' }))).toMatchInlineSnapshot(
      `"_sp_Interest_rate_dc13b8ca1a8b6a395270afd1928b5469"`,
    )
    expect(formula.sameRow(rowsWhere(1).column('Qty')).source).toMatchInlineSnapshot(
      `"_sp_Qty_35c9cec2c2dd0366bded077379b8db58_sameRow"`,
    )
  })

  it('encodes a forced reading in the source', () => {
    const column = table.column('Qty')
    const meanings = tokensOfInputs([column])
    expect(meanings.get(formula.sameRow(column).source)).toEqual({ ref: column, reading: 'sameRow' })
    expect(meanings.get(formula.wholeColumn(column).source)).toEqual({ ref: column, reading: 'wholeColumn' })
    expect(meanings.get('Inputs[Qty]')).toEqual({ ref: column })
  })
})
