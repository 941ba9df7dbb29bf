import { NUM } from '../values/errors.js'
import { define, type FunctionTable } from './definition.js'

const signature = 'number number number number? number?'

/** What a payment of 1 in every period has grown to by the end. */
function accrued(rate: number, periods: number, atStart: number): number {
  return rate === 0 ? periods : ((atStart ? 1 + rate : 1) * ((1 + rate) ** periods - 1)) / rate
}

/** Loan and savings models call these in every row, and the library builds arrays for each call. */
export const annuityFunctions: FunctionTable = {
  PMT: define(signature, (_, rate, periods, present, future = 0, atStart = 0) =>
    rate <= -1 ? NUM : -(present * (1 + rate) ** periods + future) / accrued(rate, periods, atStart),
  ),
  PV: define(
    signature,
    (_, rate, periods, payment, future = 0, atStart = 0) =>
      -(payment * accrued(rate, periods, atStart) + future) / (1 + rate) ** periods,
  ),
  FV: define(signature, (_, rate, periods, payment, present = 0, atStart = 0) =>
    rate === -1 && periods === 0 ? NUM : -(present * (1 + rate) ** periods + payment * accrued(rate, periods, atStart)),
  ),
}
