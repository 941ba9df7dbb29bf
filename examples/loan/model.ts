import { defineModel } from 'sheetplan'

export default defineModel({
  name: 'loan',
  description: 'A fixed-rate loan with a yearly repayment schedule.',
  find: (workbook) => ({
    rate: workbook.findByLabel({ label: 'Interest rate' }),
    principal: workbook.findByLabel({ label: 'Principal' }),
    payment: workbook.findName('Payment'),
    totalInterest: workbook.findByLabel({ label: 'Total interest' }),
  }),
  actions: {
    reprice: {
      description: 'Sets the yearly interest rate, as long as the monthly payment stays at or under 2,000.',
      input: { kind: 'object', fields: { rate: { kind: 'number', required: true, description: '0.05 for 5%' } } },
      run({ refs, workbook, input }) {
        workbook.writeValue(refs.rate, input.rate)
        workbook.check.compare(refs.payment, 'lte', 2000)
        workbook.check.unchanged(refs.principal)
      },
    },
  },
})
