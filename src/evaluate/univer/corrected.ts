import { isDate } from '../functions/dates.js'
import { DIV0, NA, NUM, VALUE } from '../values/errors.js'
import { checkArraySize, type Matrix } from '../values/matrix.js'
import {
  allNumbers,
  complexText,
  dates,
  errorIf,
  holidays,
  inHalves,
  numberPairs,
  numbersOnly,
  refuseIf,
  wholeNumbers,
  withArguments,
  type Correction,
} from './corrections.js'
import {
  annuityRate,
  datedAmounts,
  irr,
  lastDepreciation,
  notAtMonthEnd,
  sameYearIfActual,
  xirr,
} from './financial-corrections.js'

const givesDate: Correction = ({ context, proceed }) => {
  const result = proceed()
  return typeof result === 'number' && !isDate(result, context) ? NUM : result
}

/** The library changes case by the process's locale, which in Turkish gives the letter i a dot or takes it away. */
const englishCase: Correction = ({ args, proceed }) => {
  const result = proceed(args.map((arg) => (typeof arg === 'string' ? arg.toUpperCase() : arg)))
  return typeof result === 'string' ? result.replaceAll('\u0130', 'I') : result
}

const boundedSize: Correction = ({ args: [a, b = a], proceed }) => {
  checkArraySize(typeof a === 'number' ? a * a : (a as Matrix).rows * (b as Matrix).columns)
  return proceed()
}

const isTail = (probability: number): boolean =>
  probability > 0 && probability < 1 && Math.min(probability, 1 - probability) < 1e-9
const past = (limit: number): Correction =>
  refuseIf((...args) => args.some((arg) => arg > limit), `with a number above ${limit}`)
const periodsPast = (...positions: number[]): Correction =>
  refuseIf((...args) => positions.some((i) => (args[i] ?? 0) > 100_000), 'over more than 100,000 periods')

/** The functions on which the library differs from Excel's stored results or from LibreOffice, and what is done. */
export const corrected: readonly (readonly [names: string, ...corrections: Correction[]])[] = [
  [
    'BIN2DEC BIN2HEX BIN2OCT HEX2BIN HEX2DEC HEX2OCT OCT2BIN OCT2DEC OCT2HEX',
    withArguments(([digits, ...rest]) => [digits || '0', ...rest]),
  ],
  [
    'BIN2HEX BIN2OCT DEC2BIN DEC2HEX DEC2OCT HEX2BIN HEX2OCT OCT2BIN OCT2HEX',
    errorIf((_, places = 1) => places < 1 || places >= 11),
  ],
  ['BITAND BITOR BITXOR', inHalves],
  ['COMPLEX', withArguments(([real, imaginary, suffix]) => [real, imaginary, suffix || 'i'])],
  [
    `COMPLEX IMCONJUGATE IMCOS IMCOSH IMCOT IMCSC IMCSCH IMDIV IMEXP IMLN IMLOG10 IMLOG2 IMPOWER IMPRODUCT IMSEC
    IMSECH IMSIN IMSINH IMSQRT IMSUB IMSUM IMTAN`,
    complexText,
  ],
  ['BESSELI', refuseIf((x) => x < 0, 'with a negative number')],
  ['BESSELI BESSELJ BESSELK BESSELY', past(1000)],
  ['ROMAN', withArguments(([number, form]) => [number, typeof form === 'boolean' ? (form ? 0 : 4) : form])],
  ['ARABIC BASE', englishCase],
  ['GCD LCM', wholeNumbers],
  ['SERIESSUM', errorIf((x, power) => x === 0 && power <= 0)],

  ['WEEKDAY WEEKNUM ISOWEEKNUM WORKDAY WORKDAY.INTL', dates(1)],
  ['DAYS DATEDIF NETWORKDAYS NETWORKDAYS.INTL', dates(2)],
  ['WORKDAY WORKDAY.INTL', errorIf((_, days) => Math.abs(days) > 3_000_000), givesDate],
  ['NETWORKDAYS WORKDAY', holidays(2)],
  [
    'NETWORKDAYS.INTL WORKDAY.INTL',
    holidays(3),
    withArguments(([start, end, weekend = 1, days]) => [start, end, weekend, days]),
  ],
  [
    'NUMBERVALUE',
    withArguments(([text, decimal, group]) => [text, decimal ?? (group === undefined ? undefined : '.'), group]),
  ],

  ['IRR', errorIf((_, guess = 0) => guess <= -1, VALUE), numbersOnly([0], NUM), irr],
  ['XIRR', errorIf((_flows, _dates, guess = 0) => guess <= -1), datedAmounts, xirr],
  ['XNPV', allNumbers(NUM)],
  [
    'RATE',
    errorIf((periods, _payment, _present, _future, _type, guess = 0) => periods <= 0 || guess <= -1),
    annuityRate,
  ],
  ['MIRR', numbersOnly([0], DIV0)],
  ['CUMIPMT CUMPRINC', errorIf((_rate, periods, _present, _start, end) => end > periods), periodsPast(4)],
  ['DB DDB VDB', periodsPast(2, 3)],
  ['DB', lastDepreciation],
  ['SYD', errorIf((_cost, _salvage, _life, period) => period <= 0)],
  ['PDURATION', errorIf((rate) => rate <= 0)],
  [
    'TBILLEQ TBILLPRICE TBILLYIELD',
    refuseIf((start, end) => end - start >= 365 && end - start < 367, 'for a whole year'),
  ],
  ['ACCRINTM DISC INTRATE PRICEDISC RECEIVED YIELDDISC', sameYearIfActual(4)],
  ['PRICEMAT YIELDMAT', sameYearIfActual(5), notAtMonthEnd(3)],
  [
    `ACCRINTM COUPDAYBS COUPDAYS COUPDAYSNC COUPNCD COUPNUM COUPPCD DISC DURATION INTRATE MDURATION PRICE PRICEDISC
    RECEIVED YIELD YIELDDISC`,
    notAtMonthEnd(2),
  ],
  ['VDB', refuseIf((_cost, _salvage, _life, start, end) => start % 1 !== 0 || end % 1 !== 0, 'over part of a period')],

  [
    'CORREL COVAR COVARIANCE.P COVARIANCE.S INTERCEPT PEARSON RSQ SLOPE STEYX SUMX2MY2 SUMX2PY2 SUMXMY2',
    numberPairs(0),
  ],
  ['FORECAST FORECAST.LINEAR', numberPairs(1)],
  ['FTEST F.TEST', numbersOnly([0, 1], DIV0)],
  ['ZTEST Z.TEST PERCENTRANK PERCENTRANK.INC PERCENTRANK.EXC', numbersOnly([0], NA)],
  ['TRIMMEAN', numbersOnly([0], NUM)],
  ['CHISQ.TEST CHITEST GROWTH LINEST LOGEST MDETERM MINVERSE MMULT TREND', allNumbers()],
  ['MMULT MUNIT', boundedSize],
  ['LINEST LOGEST', withArguments(([ys, xs, constant = true, ...rest]) => [ys, xs, constant, ...rest])],
  [
    `BINOMDIST BINOM.DIST BINOM.DIST.RANGE BINOM.INV CRITBINOM HYPGEOMDIST HYPGEOM.DIST NEGBINOMDIST NEGBINOM.DIST
    POISSON POISSON.DIST`,
    past(1000),
  ],
  [
    `BETAINV BETA.INV CHIINV CHISQ.INV CHISQ.INV.RT FINV F.INV F.INV.RT GAMMAINV GAMMA.INV LOGINV LOGNORM.INV NORMINV
    NORM.INV NORMSINV NORM.S.INV TINV T.INV T.INV.2T`,
    refuseIf(isTail, 'with a probability within 1E-9 of 0 or 1'),
  ],
]
