import { describe, expect, it } from 'vitest'
import { readDate, readTime } from '../../src/csv/dates.js'
import { decodeCsv } from '../../src/csv/decode.js'
import { readNumber } from '../../src/csv/numbers.js'
import { parseRows, withPlainLineEnds } from '../../src/csv/rows.js'

describe('numbers', () => {
  it.each([
    ['12', 12, 12],
    ['1.234', 1.234, 1234],
    ['1,234', 1234, 1.234],
    ['0.123', 0.123, undefined],
    ['1234,567', undefined, 1234.567],
    ['1.234.567', undefined, 1234567],
    ["1'234.5", 1234.5, undefined],
    ['1\u202f234,5\u00a0€', undefined, 1234.5],
    ['12,34,567.5', 1234567.5, undefined],
    ['($1,200.50)', -1200.5, undefined],
    ['$ (3)', -3, -3],
    ['12.5-', -12.5, undefined],
    ['−7 CHF', -7, -7],
    ['1.1%', 0.011, undefined],
    ['.5', 0.5, undefined],
    ['1,5E-3', undefined, 0.0015],
    ['-0', 0, 0],
    ['１２．５', 12.5, undefined],
  ])('reads %s as %s with a point and %s with a comma', (text, point, comma) => {
    expect(readNumber(text)?.readings).toEqual({ '.': point, ',': comma })
  })

  it.each([
    '',
    '-',
    '1 2',
    '1,2,3',
    '(5',
    '-(5)',
    '--5',
    '5 kg',
    '5²',
    '$5%',
    '$5€',
    '0x10',
    '1e999',
    '1-2',
    '1,234 567',
    '#5',
  ])('finds no number in %j', (text) => expect(readNumber(text)).toBeUndefined())
})

describe('dates', () => {
  it.each([
    ['2024-01-15', '2024-01-15'],
    ['2024/1/15 0:00', '2024-01-15'],
    ['20240115', '2024-01-15'],
    ['2024-01-15T09:30:00.250Z', '2024-01-15T09:30:00.250'],
    ['15/01/2024 12:05 AM', '2024-01-15T00:05:00'],
    ['1/15/2024, 9:30:00\u202fPM', '2024-01-15T21:30:00'],
    ['15-Jan-24', '2024-01-15'],
    ['Monday, January 15th, 2024', '2024-01-15'],
    ['3. März 2024', '2024-03-03'],
    ['1 août 2024', '2024-08-01'],
  ])('reads %s only as %s', (text, iso) => {
    expect([...new Set(Object.values(readDate(text)!.readings))]).toEqual([iso])
  })

  it.each(['2023-02-29', '13/13/2024', '2024-01-15 24:00', 'Jan 2024', '1 jui 2024', '1/2', '1/2/345', '1850-01-01'])(
    'finds no date in %s',
    (text) => expect(readDate(text)).toBeUndefined(),
  )

  it('reads times and durations', () => {
    expect(['6:00', '12 pm', '36:00:00', '6:60', '6'].map(readTime)).toEqual([0.25, 0.5, 1.5, undefined, undefined])
  })
})

describe('decoding', () => {
  const bytes = (text: string) => Buffer.from(text, 'latin1')

  it('reads all of Windows-1252', () => {
    expect(decodeCsv(bytes('Caf\xe9 \x93M\xfcller\x92s\x94 \x805 Gr\xf6\xdfe'))).toBe('Café “Müller’s” €5 Größe')
  })

  it.each([
    ['windows-1251', '\xcc\xee\xf1\xea\xe2\xe0', 'Москва'],
    ['windows-1250', 'Wroc\xb3aw', 'Wrocław'],
    ['macintosh', 'Caf\x8e', 'Café'],
    ['shift_jis', '\x93\x8c\x8b\x9e\x81\x40', '東京\u3000'],
  ])('asks for the encoding of %s', (encoding, saved, text) => {
    expect(() => decodeCsv(bytes(`City\n${saved}`))).toThrow(/line 2 .*--encoding/)
    expect(decodeCsv(bytes(saved), encoding)).toBe(text)
  })

  it('refuses damaged text, a workbook and UTF-32', () => {
    expect(() => decodeCsv(bytes('\xef\xbb\xbfa\nb\xff'))).toThrow('Line 2 is not valid utf-8')
    expect(() => decodeCsv(bytes('Customer,Qty\nAcme Ltd\0,12\n'))).toThrow('Line 2 holds a zero byte')
    expect(() => decodeCsv(bytes('PK\x03\x04'))).toThrow('workbook')
    expect(() => decodeCsv(bytes('\xff\xfe\0\0a\0\0\0'))).toThrow('UTF-32')
  })
})

it('counts lines through quoted breaks and empty rows, and trims only what is not quoted', () => {
  const rows = parseRows(withPlainLineEnds('a , "b, ""c"" " , d\r\n\r"x\r\ny",5" disk, z \n,,\nlast'), ',')
  expect(rows.map(({ line, fields }) => [line, ...fields])).toEqual([
    [1, 'a', 'b, "c" ', 'd'],
    [3, 'x\ny', '5" disk', 'z'],
    [6, 'last'],
  ])
})
