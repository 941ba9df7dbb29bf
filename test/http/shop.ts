import { defineModel } from 'sheetplan'
import { createWorkbook } from 'sheetplan/workbook'

/** A model for the tests of everything that serves one. */
export const shop = defineModel({
  name: 'shop',
  description: 'Prices and orders.',
  find: (workbook) => ({
    price: workbook.findByLabel({ label: 'Price' }),
    revenue: workbook.findByLabel({ label: 'Revenue' }),
    orders: workbook.findTable({ name: 'Orders' }),
  }),
  actions: {
    setPrice: {
      description: 'Keeps revenue at or under 1,000.',
      input: { kind: 'object', fields: { price: { kind: 'number', required: true } } },
      run({ refs, workbook, input }) {
        workbook.writeValue(refs.price, input.price)
        workbook.check.compare(refs.revenue, 'lte', 1000)
      },
    },
    order: {
      input: { kind: 'object', fields: { id: { kind: 'string', required: true } } },
      run: ({ refs, workbook, input }) => workbook.appendRows(refs.orders, [{ Id: input.id, Quantity: 1 }]),
    },
    'zero / wipe': ({ refs, workbook }) => workbook.writeValue(refs.revenue, 0),
  },
})

export const createShop = (price = 10, options = {}) =>
  createWorkbook(
    {
      sheets: {
        Shop: [
          ['Price', price],
          ['Revenue', { formula: 'B1*SUM(Orders[Quantity])' }],
        ],
        Log: [
          ['Id', 'Quantity'],
          ['first', 3],
        ],
      },
      tables: [{ name: 'Orders', sheetName: 'Log', range: 'A1:B2' }],
    },
    options,
  )

export const shopBytes = async (price?: number) => (await createShop(price)).save()

export const post = (body: unknown, headers = {}): RequestInit => ({
  method: 'POST',
  headers: { 'content-type': 'application/json', ...headers },
  body: typeof body === 'string' ? body : JSON.stringify(body),
})
