import { describe, expect, it } from 'vitest'
import { Bench, column, DIV0, NA, NUM, refused, VALUE } from './harness.js'

const bench = new Bench({ Sheet1: [[null, '', '007', true, NA, 0.1 + 0.2]] })

describe('precedence', () => {
  bench.check([
    ['-2^2', 4],
    ['2^3^2', 64],
    ['2^-1', 0.5],
    ['1+2*3-4/2', 5],
    ['10-3-2', 5],
    ['2*50%^2', 0.5],
    ['1+2&3', '33'],
    ['"a"&1="A1"', true],
    ['--C1', 7],
    ['+C1', '007'],
    ['-A1', 0],
  ])

  it('takes a chain of thousands of terms', () => {
    expect(bench.value(Array(4000).fill('1').join('+'))).toBe(4000)
  })
})

describe('arithmetic', () => {
  bench.check([
    ['1/A1', DIV0],
    ['B1+1', VALUE],
    ['D1+D1', 2],
    ['E1+1/0', NA],
    ['1E+308*10', NUM],
    ['0^0', NUM],
    ['0^-1', DIV0],
    ['(-8)^(1/3)', -2],
    ['(-8)^0.5', NUM],
    ['A1', 0],
  ])
})

describe('a difference near zero', () => {
  bench.check([
    ['0.5-0.4-0.1', 0],
    ['(0.5)-0.4-(0.1)', 0],
    ['(0.5-0.4-0.1)', 0.5 - 0.4 - 0.1],
    ['1*(0.5-0.4-0.1)', 0.5 - 0.4 - 0.1],
    ['SUM(0.5,-0.4,-0.1)', 0],
    ['1.00000000000001-1', 1.00000000000001 - 1],
  ])
})

describe('comparison', () => {
  bench.check([
    ['F1=0.3', true],
    ['F1>0.3', false],
    ['1.0000000000001=1', false],
    ['A1=0', true],
    ['A1=""', true],
    ['A1=FALSE', true],
    ['B1=0', false],
    ['C1=7', false],
    ['"é"="É"', true],
    ['"e"="é"', false],
    ['"é"<"f"', true],
    ['"a"<"B"', true],
    ['"a*"="abc"', false],
    ['"co-op">"cook"', true],
    ['1E+99<""', true],
    ['"z"<FALSE', true],
  ])
})

describe('numbers as text', () => {
  bench.check([
    ['F1&""', '0.3'],
    ['1/3&""', '0.333333333333333'],
    ['1E+19&""', '10000000000000000000'],
    ['1E+21&""', '1E+21'],
    ['-0.000000001&""', '-0.000000001'],
    ['1/3E+9&""', '3.33333333333333E-10'],
    ['A1&D1', 'TRUE'],
    ['REPT("a",32767)&"b"', VALUE],
  ])
})

describe('text as numbers', () => {
  bench.check([
    ['" 1,234.5 "+0', 1234.5],
    ['"5%"+0', 0.05],
    ['"($3)"+0', -3],
    ['"1e3"+0', 1000],
    ['"1234567890123456789"+0', 1234567890123450000],
    ['"2024-01-15 18:00"+0', 45306.75],
    ['"1/2/3"+0', 37623],
    ['"1/15"+0', 45306],
    ['"6:00 PM"+0', 0.75],
    ['"TRUE"+0', VALUE],
    ['"0x10"+0', VALUE],
    ['"Infinity"+0', VALUE],
  ])
})

describe('arrays', () => {
  bench.check([
    [
      '{1,2}*{10;20}',
      [
        [10, 20],
        [20, 40],
      ],
    ],
    ['{1;2;3}+{1;2}', column(2, 4, NA)],
    ['1/{1,0}', [[1, DIV0]]],
    ['{"a",TRUE,-1.5,#N/A}', [['a', true, -1.5, NA]]],
    ['A1:B1', [[0, '']]],
    ['LEN({"a","bc"})', [[1, 2]]],
    ['ROUND(1.25,{0;1})', column(1, 1.3)],
    ['{1,2;3}', refused('uneven rows')],
  ])
})
