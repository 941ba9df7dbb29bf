import { defineModel } from 'sheetplan'

export const data = {
  sheets: {
    Loan: [
      ['Principal', 1000],
      ['Rate', 0.1],
      ['Years', 4],
      ['Interest', { formula: 'B1*B2*B3' }],
      ['Payment', { formula: '(B1+B4)/B3' }],
      ['Share', { formula: 'B5/B1' }],
    ],
  },
}

export const loan = defineModel({
  name: 'loan',
  find: (workbook) => ({
    rate: workbook.findByLabel({ label: 'Rate' }),
    years: workbook.findByLabel({ label: 'Years' }),
    results: {
      payment: workbook.findByLabel({ label: 'Payment' }),
      all: workbook.findRange({ sheetName: 'Loan', address: 'B4:B6' }),
    },
  }),
  actions: {
    reprice: {
      input: { kind: 'number', required: true },
      run({ refs, workbook, input }) {
        workbook.writeValue(refs.rate, input)
        workbook.check.compare(refs.results.payment, 'lte', 500)
      },
    },
    shift: ({ workbook }) => workbook.addOp({ kind: 'insertRows', sheetName: 'Loan', start: 0, count: 2 }),
    crash() {
      throw new Error('no good')
    },
  },
})
