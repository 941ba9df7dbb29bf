import { isCellError, showValue, type CellValue, type LiteralInput } from '../../grid/values.js'
import { at, expectEqual, type Edit } from './bench.js'
import type { Scenario } from './fixture.js'

const texts = [
  '=1+1',
  ' =A1',
  '+1',
  '-2',
  '@x',
  "'quoted",
  '007',
  '1E5',
  '1/2',
  '15/01/2024',
  '50%',
  '$5',
  'TRUE',
  '#N/A',
]
const constants: readonly LiteralInput[] = [
  ...texts,
  '1234567890123456789',
  'a "b"\nc',
  ' ',
  '',
  0,
  false,
  0.1 + 0.2,
  1e-7,
  -1e21,
]

const constantCases = constants.map((value): Scenario => ({
  name: `the ${typeof value === 'string' ? 'text' : typeof value} ${showValue(value)} is stored as it is`,
  needs: ['setCellValue'],
  async run(bench) {
    const write =
      (content: LiteralInput): Edit =>
      (workbook, use) =>
        workbook.writeValue(use(at('E2')), content)
    const isStored = async (): Promise<void> => {
      await bench.expectCells({ E2: [value, null] })
      const [cell] = await bench.driver.read({ sheetName: 'Data', top: 1, left: 4, bottom: 1, right: 4 })
      expectEqual('Data!E2', cell?.value, value)
    }
    await bench.prove(write(value), isStored, { mayRefuse: true })
    // It also has to come back as it is.
    await bench.run(write(value))
    await bench.prove(write('other'), () => bench.expectCells({ E2: 'other' }))
  },
}))

/** Formulas that engines spell or group in their own ways, with Excel's result. */
const formulas: readonly (readonly [formula: string, result: CellValue])[] = [
  ['-2^2', 4],
  ['2^3^2', 64],
  ['2^-B3', 0.25],
  ['1+2*3*4', 25],
  ['10-B3*3^2/2-1', 0],
  ['1+2&3', '33'],
  ['-B3%*50', -1],
  ['1/3', 1 / 3],
  ['1E3+1.5E+3', 2500],
  ['2E-7*1E+21', 2e14],
  ['0.0000001*B3', 2e-7],
  ['IF(TRUE,B3,0)', 2],
  ['AND(TRUE(),NOT(FALSE))', true],
  ['IF(B3>5,1)', false],
  ['"say ""hi"""&"\\"', 'say "hi"\\'],
  ['"1E3 TRUE -2^2"', '1E3 TRUE -2^2'],
  ['sum( b2:b3 , $C$2 )', 13],
  ['SUM(B:B)', 10],
  ['SUM(B2:B5*C2:C5)', 300],
  ['SUM({1,2;3,4})', 10],
  ['_xlfn.IFS(B3>1,"many",TRUE,"one")', 'many'],
  ['INT(-2.5)', -3],
  ['H20', 0],
  ['1/0', { error: '#DIV/0!' }],
  ['"a"*2', { error: '#VALUE!' }],
  ['#N/A', { error: '#N/A' }],
]

const formulaCases = formulas.map(([formula, result]): Scenario => ({
  name: `=${formula} gives ${showValue(result)}`,
  needs: ['setCellFormula'],
  run: (bench) =>
    bench.prove(
      (workbook, use) => {
        workbook.writeFormula(use(at('E3')), formula)
        workbook.check.formulaEquals(use(at('E3')), formula)
      },
      () => bench.expectCells({ E3: result }),
      { mayRefuse: true },
    ),
}))

const spill: Edit = (workbook, use) => workbook.writeFormula(use(at('G1')), 'B2:B4*2')

const spillCases: readonly Scenario[] = [
  {
    name: 'an array result spills',
    run: (bench) => bench.prove(spill, () => bench.expectCells({ G1: 2, G2: [4, null], G3: [6, null], G4: null })),
  },
  {
    name: 'a spill comes back as a spill when its formula was overwritten',
    async run(bench) {
      await bench.run(spill)
      await bench.prove(
        (workbook, use) => workbook.writeValue(use(at('G1:G3')), 1),
        () => bench.expectCells({ G1: [1, null], G3: 1 }),
      )
      await bench.run((workbook, use) => workbook.writeValue(use(at('B4')), 50))
      await bench.expectCells({ G3: 100 })
    },
  },
  {
    name: 'a write into a spill blocks it until the write is reversed',
    async run(bench) {
      await bench.run(spill)
      await bench.prove(
        (workbook, use) => workbook.writeValue(use(at('G2')), 9),
        async () => {
          await bench.expectCells({ G2: 9, G3: null })
          const [anchor] = await bench.driver.read({ sheetName: 'Data', top: 0, left: 6, bottom: 0, right: 6 })
          expectEqual('Whether Data!G1 is an error', isCellError(anchor?.value), true)
        },
        { mayRefuse: true },
      )
    },
  },
]

export const contentCases: readonly Scenario[] = [
  ...constantCases,
  ...formulaCases,
  ...spillCases.map((scenario): Scenario => ({ ...scenario, needs: ['setCellFormula'], needsSpills: true })),
]
