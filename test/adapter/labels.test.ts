import { findByLabel, type CellContent } from 'sheetplan'
import { expect, it } from 'vitest'
import { at, done, embedded, f, run } from './helpers.js'

/** Where a write to the label lands, and its doubts. */
async function landing(rows: CellContent[][], label: string, highlighted = 'Z9') {
  const adapter = await embedded({ sheets: { S: rows } })
  const style = { fill: { backgroundColor: '#ffff00' } }
  await done(run(adapter, at(highlighted), (workbook) => workbook.format(at(highlighted), { style })))
  const ref = findByLabel({ label })
  const { applied, warnings = [] } = await done(run(adapter, ref, (workbook) => workbook.writeValue(ref, 'new')))
  return [...applied!.ops!.map((op: any) => op.address), ...warnings.map(({ code }) => code)].join(' ')
}

it('a blank field ends where the next label starts', async () => {
  expect(await landing([['Name:', null, 'Date:', null]], 'Name')).toBe('B1')
  expect(await landing([['Name:', 'Ann', 'Date:', null]], 'Name')).toBe('B1')
})

it('a blank that a formula reads is the field, not the note or the result after it', async () => {
  expect(await landing([['Rate', null, 'per annum, before tax'], [f('B1&""')]], 'Rate')).toBe('B1')
  expect(await landing([['Qty', null, f('B1&"x"')]], 'Qty')).toBe('B1')
})

it('blank columns that only space the sheet out are passed over', async () => {
  const rows = [
    ['Owner', null, 'Ann'],
    ['Team', null, 'North'],
  ]
  expect(await landing(rows, 'Owner')).toBe('C1')
})

it('where the evidence is split, the first filled cell stays and a doubt is raised', async () => {
  expect(await landing([['Owner', null, 'see the cover']], 'Owner', 'B1')).toBe('C1 label_unclear')
})

it('an empty field is in the column where the rows around have their values', async () => {
  expect(await landing([['Rent', null, 10], ['Travel'], ['Food', null, 3]], 'Travel')).toBe('C2')
})

it('a colon in a cell of its own is passed over', async () => {
  expect(await landing([['Name', ':', 'Bob']], 'Name')).toBe('C1')
})

it('what may be the next label, a note number or a value below raises a doubt', async () => {
  expect(await landing([['Name', null, 'Date']], 'Name')).toBe('C1 label_unclear')
  expect(
    await landing(
      [
        ['Sales', 4, 1000],
        [null, null, f('C1&""')],
      ],
      'Sales',
    ),
  ).toBe('B1 label_unclear')
  expect(await landing([['Sales'], [100]], 'Sales')).toBe('B1 label_unclear')
})
