import { NUM, refuse } from '../values/errors.js'
import type { Matrix } from '../values/matrix.js'
import type { Correction } from './corrections.js'
import type { LibraryArgument } from './library.js'
import { callLibrary } from './loader.js'

const trialRates = [-0.99, -0.5, -0.05, 0.001, 0.1, 1, 100]

/** The library hands back its last guess when it has found no root, so its rate is tried before it is believed. */
function provenRate(valueAt: (rate: number, args: readonly LibraryArgument[]) => number): Correction {
  return ({ name, args, proceed }) => {
    const rate = proceed()
    if (typeof rate === 'number') {
      const step = 1e-7 * Math.max(1, Math.abs(rate))
      const [below, above] = [valueAt(rate - step, args), valueAt(rate + step, args)]
      const isRoot = rate - step > -1 && Math.sign(below) * Math.sign(above) < 0
      if (isRoot) return rate - step + (2 * step * below) / (below - above)
    } else {
      // Where there is a root, nothing says whether Excel's search would have missed it too.
      const signs = trialRates.map((trial) => Math.sign(valueAt(trial, args)))
      if (rate !== NUM || !signs.includes(1) || !signs.includes(-1)) return rate
    }
    return refuse(`calls ${name}, whose search for a rate does not settle`)
  }
}

const numbersOf = (arg: LibraryArgument): readonly number[] => (arg as Matrix).held as number[]

function presentValue(rate: number, flows: readonly number[], timeOf: (index: number) => number): number {
  return flows.reduce((total, flow, i) => total + flow / (1 + rate) ** timeOf(i), 0)
}

export const irr = provenRate((rate, [flows]) => presentValue(rate, numbersOf(flows), (i) => i))

export const xirr = provenRate((rate, [flows, when]) => {
  const days = numbersOf(when)
  return presentValue(rate, numbersOf(flows), (i) => (Math.floor(days[i] ?? 0) - Math.floor(days[0] ?? 0)) / 365)
})

export const annuityRate = provenRate((rate, args) => {
  const [periods = 0, payment = 0, present = 0, future = 0, atStart = 0] = args as (number | undefined)[]
  const growth = Math.expm1(periods * Math.log1p(rate))
  return present * (1 + growth) + payment * (atStart ? 1 + rate : 1) * (rate === 0 ? periods : growth / rate) + future
})

/** The library leaves out the part of a year that follows the last full one. */
export const lastDepreciation: Correction = ({ args, proceed }) => {
  const [cost = 0, salvage, life = 0, period = 0, months = 12] = args as (number | undefined)[]
  if (cost === 0 && period > 0 && period <= life + 1) return 0
  if (Math.trunc(period) !== life + 1 || months >= 12) return proceed()
  const firstYear = proceed([cost, salvage, life, 1, 12])
  if (typeof firstYear !== 'number') return firstYear
  const [rate, share] = [firstYear / cost, Math.trunc(months) / 12]
  return cost * (1 - rate * share) * (1 - rate) ** (life - 1) * rate * (1 - share)
}

/** For actual/actual across a new year, the library takes another length of the year than Excel. */
export function sameYearIfActual(basis: number): Correction {
  return ({ name, args, context, proceed }) => {
    const years = new Set(
      args.slice(0, name.endsWith('MAT') ? 3 : 2).map((date) => callLibrary('YEAR', context, [date])),
    )
    return Math.trunc(Number(args[basis])) === 1 && years.size > 1
      ? refuse(`calls ${name} with basis 1 across a new year`)
      : proceed()
  }
}

/** The library's coupon dates and 30/360 counts go astray at the end of a month. */
export function notAtMonthEnd(dateCount: number): Correction {
  return ({ name, args, context, proceed }) => {
    const isLate = args.slice(0, dateCount).some((date) => Number(callLibrary('DAY', context, [date])) >= 28)
    return isLate ? refuse(`calls ${name} with a date at the end of a month`) : proceed()
  }
}

/** XIRR needs a date for each amount, and none before the first. */
export const datedAmounts: Correction = ({ args: [flows, when], proceed }) => {
  const days = numbersOf(when)
  const isEarly = (day: unknown): boolean =>
    typeof day !== 'string' && Number(day) < Math.max(0, Math.floor(days[0] ?? 0))
  return numbersOf(flows).length !== days.length || days.some(isEarly) ? NUM : proceed()
}
