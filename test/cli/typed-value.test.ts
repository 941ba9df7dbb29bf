import { expect, it } from 'vitest'
import { readTypedValue } from '../../src/cli/typed-value.js'

it.each([
  ['5%', null, 0.05],
  ['0.05', '0.0%', 0.05],
  ['1,200', null, 1200],
  ['1.234', null, 1.234],
  ['($1,200.50)', null, -1200.5],
  ['2024-01-15', null, { date: '2024-01-15' }],
  ['15/01/2024 9:30', null, { date: '2024-01-15T09:30:00' }],
  ['03.04.2024', null, { date: '2024-04-03' }],
  ['6:00', 'h:mm', 0.25],
  ['=B1*2', null, { formula: 'B1*2' }],
  ["'007", null, '007'],
  ["'=B1", null, '=B1'],
  ['007', '@', '007'],
  ['007', '000', 7],
  ['TRUE', null, true],
  ['Acme Ltd', null, 'Acme Ltd'],
  ['', null, null],
])('reads %j, in a cell of format %s', (text, format, value) => {
  expect(readTypedValue(text, 'Cell', format)).toEqual(value)
})

it.each([
  ['03/04/2024', null, 'ambiguous_date', 'Write 2024-04-03 or 2024-03-04'],
  ['15 Jan 45', null, 'ambiguous_date', 'four digits'],
  ['2024-01-15T09:00+02:00', null, 'ambiguous_date', 'time zone'],
  ['2023-02-29', null, 'invalid_field', 'no day'],
  ['1,5', null, 'ambiguous_number', 'Write 1.5'],
  ['007', null, 'ambiguous_number', "write '007"],
  ['4111111111111111', null, 'ambiguous_number', "write '4111111111111111"],
  ['5', '0.0%', 'ambiguous_number', 'Write 5% or 500%'],
])('refuses %s, in a cell of format %s, with the way out', (text, format, code, advice) => {
  expect(() => readTypedValue(text, 'Cell', format)).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(advice) }),
  )
})
