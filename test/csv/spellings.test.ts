import fc from 'fast-check'
import { exportCsv, importCsv } from 'sheetplan/csv'
import { expect, it } from 'vitest'
import { orders, tableOf } from './fixtures.js'

const headers = ['Code', 'Customer', 'Order date', 'Qty', 'Unit price', 'Discount', 'Paid', 'Amount']
const records = [
  ['007', 'Café “Müller”; Söhne, €', '2024-04-03', 1234, 1200, 5, true],
  ['12345678901234567890', '=1+1', '2024-12-01T21:30:00', -2, 7, 0, false],
  // Only this record shows the decimal mark and the order of dates.
  ['1.5', 'Two\nlines | "quoted"', '2024-01-25', 1_000_000, -1234.5, 12.5, true],
] as const
const months = 'January February March April May June July August September October November December'.split(' ')
const windows1252: Record<string, string> = { '€': '\x80', '“': '\x93', '”': '\x94' }

const encodings = {
  string: (text: string) => text,
  utf8: (text: string) => Buffer.from(text),
  utf8Bom: (text: string) => Buffer.from(`\ufeff${text}`),
  utf16: (text: string) => Buffer.from(text, 'utf16le'),
  utf16Bom: (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16BigEndian: (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  windows1252: (text: string) =>
    Buffer.from(
      text.replace(/[€“”]/g, (sign) => windows1252[sign]!),
      'latin1',
    ),
}

const styles = fc.record({
  encoding: fc.constantFrom(...(Object.keys(encodings) as (keyof typeof encodings)[])),
  separator: fc.constantFrom(',', ';', '\t', '|'),
  declaresSeparator: fc.boolean(),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  marks: fc.constantFrom('.', '.,', ".'", ',', ',.', ',\u00a0'),
  money: fc.constantFrom('#', '$#', '# €', 'EUR #'),
  negative: fc.constantFrom('-#', '(#)', '#-'),
  percentSign: fc.boolean(),
  date: fc.constantFrom('Y-MM-DD', 'DD/MM/Y', 'M/D/Y', 'M/D/y', 'D.M.Y', 'DD-b-y', 'B D, Y', 'Y/M/D'),
  time: fc.constantFrom(' 21:30', ' 9:30:00 PM'),
  booleans: fc.constantFrom(['TRUE', 'FALSE'], ['true', 'false'], ['Yes', 'No'], ['1', '0']),
  header: fc.constantFrom('same', 'upper', 'snake', 'padded'),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7], { minLength: 8 }),
  titles: fc.constantFrom([], ['Orders, April; all | regions'], ['Customer', '', 'Printed 03/04/2024']),
  emptyRow: fc.constantFrom('none', 'bare', 'separators'),
  quotesAll: fc.boolean(),
  padding: fc.constantFrom('', ' '),
})
type Style = typeof styles extends fc.Arbitrary<infer T> ? T : never

function save(style: Style, count: number) {
  const [decimal, group = ''] = style.marks
  const number = (value: number, frame = '#') => {
    const [whole, fraction] = String(Math.abs(value)).split('.')
    const digits = whole!.replace(/\B(?=(\d{3})+$)/g, group) + (fraction ? decimal + fraction : '')
    return (value < 0 ? style.negative : '#').replace('#', () => frame.replace('#', digits))
  }
  const date = (iso: string) => {
    const [Y = '', MM = '', DD = ''] = iso.split(/[-T]/)
    const B = months[Number(MM) - 1]!
    const parts: Record<string, unknown> = { Y, y: Y.slice(2), MM, M: +MM, DD, D: +DD, B, b: B.slice(0, 3) }
    return style.date.replace(/MM|DD|\w/g, (part) => String(parts[part])) + (iso.includes('T') ? style.time : '')
  }
  const header = (name: string) =>
    ({ same: name, upper: name.toUpperCase(), snake: name.toLowerCase().replace(' ', '_'), padded: ` ${name} ` })[
      style.header
    ]
  const quoted = (field: string) =>
    style.quotesAll || /["\n]/.test(field) || field.includes(style.separator)
      ? `"${field.replaceAll('"', '""')}"`
      : field
  const line = (fields: string[]) => style.order.map((i) => quoted(fields[i]!)).join(style.separator + style.padding)
  const empty = { none: [], bare: [''], separators: [style.separator.repeat(7)] }[style.emptyRow]
  const rows = records.slice(0, count).flatMap(([code, customer, day, qty, price, percent, paid]) => {
    const discount = style.percentSign || percent === 5 ? `${number(percent)}%` : number(percent / 100)
    const figures = [number(qty), number(price, style.money), discount]
    return [line([code, customer, date(day), ...figures, style.booleans[paid ? 0 : 1]!, '99']), ...empty]
  })
  const declaration = style.declaresSeparator ? [`sep=${style.separator}`] : []
  const text = [...declaration, ...style.titles, line(headers.map(header)), ...rows].join('\n')
  return encodings[style.encoding](text.replaceAll('\n', style.lineEnd))
}

const expected = records.map(([code, customer, date, qty, price, percent, paid]) => {
  const values = [code, customer, { date }, qty, price, percent / 100, paid, qty * price * (1 - percent / 100)]
  return Object.fromEntries(headers.map((name, i) => [name, i === 7 ? expect.closeTo(values[i] as number) : values[i]]))
})

it('gives one result for a file, however it was saved', async () => {
  await fc.assert(
    fc.asyncProperty(styles, async (style) => {
      const book = await orders()
      await importCsv(book.adapter, save(style, 3), { table: 'Data', replace: true })
      expect(await book.records('Data')).toEqual(expected)
    }),
    { seed: 11, numRuns: 150 },
  )
})

it('names the option where the file does not settle a value, and then gives the same result', async () => {
  const codes = new Set<string>()
  await fc.assert(
    fc.asyncProperty(styles, async (style) => {
      const book = await orders()
      const [csv, options] = [save(style, 2), { table: 'Data', replace: true }]
      await importCsv(book.adapter, csv, options).catch(async ({ code, message }) => {
        codes.add(code)
        expect(message).toMatch(/^Line \d+, column ".+": ".+" .*\(--(decimal|date-order)\)/)
        expect(await book.records('Data')).toHaveLength(1)
        const decimal = style.marks[0] as '.' | ','
        await importCsv(book.adapter, csv, { ...options, decimal, dateOrder: style.date[0] === 'M' ? 'mdy' : 'dmy' })
      })
      expect(await book.records('Data')).toEqual(expected.slice(0, 2))
    }),
    { seed: 12, numRuns: 60 },
  )
  expect(codes).toEqual(new Set(['ambiguous_number', 'ambiguous_date']))
})

it('gives the same cells after an export and an import', async () => {
  const tricky = [
    '007',
    '=1+1',
    "'=1",
    "'007",
    "'t",
    '-',
    '@a',
    '="1"',
    'TRUE',
    '#N/A',
    ' a ',
    'a\r\nb',
    '1,5',
    '1/2/24',
  ]
  const text = fc.oneof(fc.constantFrom(...tricky), fc.stringMatching(/^[a-c0-9'"=+ ,;.\t-]{0,5}[a1"]$/))
  const number = fc.oneof(
    fc.constantFrom(1.234, 1e21, 1234567890123456, 1e-7),
    fc.double({ min: -1e18, max: 1e18, noNaN: true }).map((value) => (Math.abs(value) < 1e-300 ? 0 : value)),
  )
  const day = fc.integer({ min: 61, max: 80_000 })
  const moment = fc.tuple(day, fc.integer({ min: 0, max: 86_399 })).map(([days, seconds]) => days + seconds / 86_400)
  const time = fc.integer({ min: 0, max: 200_000 }).map((seconds) => seconds / 86_400)
  const row = fc.tuple(
    text,
    number,
    fc.oneof(day, moment),
    time,
    fc.oneof(text, number, fc.boolean(), fc.constant(null)),
  )
  const style = fc.constantFrom({}, { separator: ';', decimal: ',' } as const, { decimal: ',' } as const)
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 5 }), style, async (rows, options) => {
      const header = ['Text', '=Number', 'Date', 'Time', 'Any']
      const book = await tableOf([header, ...rows], [null, null, 'd mmm yyyy', '[h]:mm'])
      await importCsv(book.adapter, await exportCsv(book.adapter, 'Data', options), { table: 'Data' })
      expect(await book.read(`Sheet!A2:E${rows.length * 2 + 1}`)).toEqual([...rows, ...rows])
    }),
    { seed: 13, numRuns: 100 },
  )
})
