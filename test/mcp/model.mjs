import { defineModel } from 'sheetplan'

const { console } = globalThis
console.log('A model that prints must not break the protocol.')

export default defineModel({
  name: 'shop',
  find: (workbook) => ({
    price: workbook.findByLabel({ label: 'Price' }),
    revenue: workbook.findByLabel({ label: 'Revenue' }),
  }),
  actions: {
    setPrice: {
      input: { kind: 'object', fields: { price: { kind: 'number', required: true } } },
      run({ refs, workbook, input }) {
        console.log('Nor may an action.')
        workbook.writeValue(refs.price, input.price)
        workbook.check.compare(refs.revenue, 'lte', 1000)
      },
    },
  },
})
