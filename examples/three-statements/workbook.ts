import type { CellContent } from 'sheetplan'
import type { WorkbookData } from 'sheetplan/workbook'

const years = [2026, 2027, 2028]

/** One line of a statement. In the formula, `@` is the year's own column and `<` that of the year before. */
function line(label: string, formula: string, opening: CellContent = null): CellContent[] {
  const inColumn = (i: number): string => formula.replaceAll('@', 'CDE'.charAt(i)).replaceAll('<', 'BCD'.charAt(i))
  return [label, opening, ...years.map((_, i) => ({ formula: inColumn(i) }))]
}

const heading = (title: string): CellContent[] => [title, 2025, ...years]

/** A small company: an opening year, and three years of forecast. */
export const workbook: WorkbookData = {
  sheets: {
    Assumptions: [
      ['Revenue growth', 0.08],
      ['Gross margin', 0.42],
      ['Operating costs', 260_000],
      ['Tax rate', 0.25],
      ['Interest rate', 0.06],
      ['Days to collect', 45],
      ['Capital spending', 80_000],
      ['Depreciation rate', 0.15],
      ['Yearly repayment', 50_000],
    ],
    Income: [
      heading('Income statement'),
      line('Revenue', '<2*(1+Assumptions!$B$1)', 1_000_000),
      line('Gross profit', '@2*Assumptions!$B$2'),
      line('Overheads', 'Assumptions!$B$3'),
      line('Depreciation', 'Balance!<4*Assumptions!$B$8'),
      line('Interest', 'Balance!<6*Assumptions!$B$5'),
      line('Profit before tax', '@3-SUM(@4:@6)'),
      line('Tax', 'MAX(0,@7)*Assumptions!$B$4'),
      line('Net income', '@7-@8'),
      line('Net margin', '@9/@2'),
    ],
    'Cash flow': [
      heading('Cash flow statement'),
      line('From operations', 'Income!@9+Income!@5-(Balance!@3-Balance!<3)'),
      line('From investing', '-Assumptions!$B$7'),
      line('From financing', '-MIN(Balance!<6,Assumptions!$B$9)'),
      line('Change in cash', 'SUM(@2:@4)'),
    ],
    Balance: [
      heading('Balance sheet'),
      line('Cash', "<2+'Cash flow'!@5", 120_000),
      line('Receivables', 'Income!@2*Assumptions!$B$6/365', 125_000),
      line('Equipment', '<4+Assumptions!$B$7-Income!@5', 400_000),
      line('Total assets', 'SUM(@2:@4)', { formula: 'SUM(B2:B4)' }),
      line('Debt', "<6+'Cash flow'!@4", 300_000),
      line('Equity', '<7+Income!@9', 345_000),
      line('Debt and equity', '@6+@7', { formula: 'B6+B7' }),
    ],
  },
}
