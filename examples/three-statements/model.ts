import { defineModel } from 'sheetplan'

export default defineModel({
  name: 'three-statements',
  description: 'A three-year forecast: income statement, cash flow statement and balance sheet.',
  find: (workbook) => ({
    growth: workbook.findByLabel({ label: 'Revenue growth' }),
    margin: workbook.findByLabel({ label: 'Gross margin' }),
    taxRate: workbook.findByLabel({ label: 'Tax rate' }),
    daysToCollect: workbook.findByLabel({ label: 'Days to collect' }),
    capitalSpending: workbook.findByLabel({ label: 'Capital spending' }),
    repayment: workbook.findByLabel({ label: 'Yearly repayment' }),
    revenue: workbook.findByLabel({ label: 'Revenue', column: 2028 }),
    netIncome: workbook.findByLabel({ label: 'Net income', column: 2026 }),
    cash: workbook.findByLabel({ label: 'Cash', column: 2028 }),
    balance: {
      forecast: workbook.findRange({ sheetName: 'Balance', address: 'C2:E8' }),
      assets: workbook.findRange({ sheetName: 'Balance', address: 'B5:E5' }),
      funding: workbook.findRange({ sheetName: 'Balance', address: 'B8:E8' }),
    },
  }),
  checks: ({ refs: { balance }, workbook }) => [
    workbook.check.compare(balance.assets, 'eq', balance.funding, {
      tolerance: 0.005,
      message: 'The balance sheet balances in every year',
    }),
  ],
  actions: {
    reforecast: {
      description: 'Sets revenue growth and gross margin, as long as the company does not run out of cash.',
      input: {
        kind: 'object',
        fields: { growth: { kind: 'number', required: true }, margin: { kind: 'number', required: true } },
      },
      run({ refs, workbook, input }) {
        workbook.writeValue(refs.growth, input.growth)
        workbook.writeValue(refs.margin, input.margin)
        workbook.check.compare(refs.cash, 'gte', 0, { message: 'There is cash left at the end of 2028' })
      },
    },
  },
})
