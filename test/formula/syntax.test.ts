import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { formulaFunctionNames, parseFormula } from '../../src/formula/syntax.js'
import { stripFormulaPrefixes, tokenizeFormula } from '../../src/formula/tokens.js'
import { SheetplanError } from '../../src/grid/errors.js'

function outcomeOf(formula: string, maxDepth?: number) {
  try {
    return parseFormula(formula, maxDepth).type
  } catch (thrown) {
    if (thrown instanceof SheetplanError) return thrown.code
    throw thrown
  }
}

describe('parseFormula', () => {
  it.each(['Sheet1!#REF!', "'a b'!#REF!", '#REF!A1', '#REF!$A$1:B2', '#REF!#REF!', '=#REF!'])(
    'reads %s as #REF!',
    (text) => {
      expect(parseFormula(text)).toMatchObject({ type: 'ErrorLiteral', value: '#REF!' })
    },
  )

  it.each([
    '[1]!Name',
    '[1]!T[a]',
    '[1]Sheet1!A1',
    "'C:\\my files\\[b.xlsx]S'!A1:B2",
    "'C:\\b.xlsx'!Name",
    'Jan:Dec!A1',
    'T[Price @ 5%]',
    "[@Item'#]",
    'T[[#This Row],[a@b]]',
  ])('reads %s as one reference', (text) => {
    expect(parseFormula(`1+${text}`)).toMatchObject({ arguments: [{}, { type: 'ReferenceIdentifier', value: text }] })
  })

  it.each([
    ['LAMBDA(x,x)(1) + 2', 'BinaryExpression'],
    ['LAMBDA(x,[y],x)', 'LambdaExpression'],
    ['(LET(r,1,LET(c,2,c)+r))', 'LetExpression'],
    ['_xlfn.LET(_xlpm.x,1,_xlpm.x)', 'LetExpression'],
    ['A1:B2\n  B1:C2', 'BinaryExpression'],
    ['IF( A1 , , {1,-2;"a",#N/A} )', 'CallExpression'],
    ['A1#:B9', 'BinaryExpression'],
  ])('accepts %s', (text, type) => {
    expect(outcomeOf(text)).toBe(type)
  })

  it('binds a spill mark before a sign', () => {
    expect(parseFormula('-A1#')).toMatchObject({
      operator: '-',
      arguments: [{ operator: '#', arguments: [{ value: 'A1' }] }],
    })
  })

  it.each(['', '1+', 'SUM(', 'SUM(1 2)', 'SUM(A1 MAX(1))', 'SUM("a"A1)', '"open', '1,2', 'cmd|x!A0', 'A1##'])(
    'refuses %j',
    (text) => {
      expect(outcomeOf(text)).toBe('invalid_formula')
    },
  )

  it('limits nesting but not length', () => {
    const nested = (depth: number) => `${'ABS('.repeat(depth)}1${')'.repeat(depth)}`
    expect([nested(128), nested(129), `${'-'.repeat(50_000)}A1`].map((text) => outcomeOf(text))).toEqual([
      'CallExpression',
      'limit_exceeded',
      'limit_exceeded',
    ])
    expect(outcomeOf(nested(200), 200)).toBe('CallExpression')
    expect(outcomeOf(nested(50_000), Infinity)).toBe('invalid_formula')
    expect(formulaFunctionNames(`${'ABS(-A1)+'.repeat(20_000)}1`)).toEqual(['ABS'])
    expect(outcomeOf(`${'1'.repeat(1_000_000)}a`)).toBe('invalid_formula')
  })

  it('keeps the text and gives a tree or a coded error for any mix of pieces', () => {
    const pieces = [
      'A1',
      'S!',
      "'a b'!",
      '#REF!',
      '[1]!',
      'LET(',
      'LAMBDA(',
      'SUM(',
      'T[a]',
      'r',
      '1',
      ...'(){},;:+-%#@ "\'[]!=',
    ]
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 8 }), (text) => {
        expect(
          tokenizeFormula(text)
            .map(({ value }) => value)
            .join(''),
        ).toBe(text)
        if (outcomeOf(text) !== 'invalid_formula') expect(formulaFunctionNames(text)).toBeInstanceOf(Array)
      }),
      { seed: 1, numRuns: 10_000 },
    )
  })
})

describe('names in formulas', () => {
  it.each([
    ['sum(_xlfn._xlws.SORT(A1:A3),"MAX(1)")+Sum(1)', ['SUM', 'SORT']],
    ['LET(f,LAMBDA(g,g(1)),F(2))', ['LET', 'LAMBDA']],
    ['LET(rate,RATE(1,2,3),rate)', ['LET', 'RATE']],
    ['LET(f,1,f)+f(2)', ['LET', 'F']],
    ['LAMBDA(x,ABS(x))(MAX(1))', ['LAMBDA', 'ABS', 'MAX']],
  ])('lists the functions of %s', (text, names) => {
    expect(formulaFunctionNames(text)).toEqual(names)
  })

  it('strips storage prefixes outside text', () => {
    expect(stripFormulaPrefixes('_xlfn.LAMBDA(_xlpm.x, _xlop.y, _xlpm.x&"_xlfn.A")')).toBe(
      'LAMBDA(x, [y], x&"_xlfn.A")',
    )
  })
})
