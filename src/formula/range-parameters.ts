import { stripNamePrefixes, type Token } from './tokens.js'

const names = (list: string): Set<string> => new Set(list.split(' '))

/** Any number of ranges, so that separate blocks of one column can be passed one after another. */
export const aggregates = names(
  'SUM SUMSQ PRODUCT AVERAGE AVERAGEA COUNT COUNTA MIN MINA MAX MAXA MEDIAN MODE MODE.SNGL MODE.MULT GEOMEAN HARMEAN ' +
    'STDEV STDEV.S STDEV.P STDEVP STDEVA STDEVPA VAR VAR.S VAR.P VARP VARA VARPA AVEDEV DEVSQ KURT SKEW SKEW.P ' +
    'GCD LCM MULTINOMIAL IMSUM IMPRODUCT AND OR XOR CONCAT',
)

/** Every parameter takes a range. */
const allRanges = names(
  'SUMPRODUCT SUMX2MY2 SUMX2PY2 SUMXMY2 MMULT MDETERM MINVERSE TRANSPOSE FREQUENCY CORREL PEARSON RSQ SLOPE INTERCEPT ' +
    'STEYX COVAR COVARIANCE.P COVARIANCE.S CHITEST CHISQ.TEST FTEST F.TEST LINEST LOGEST ROWS COLUMNS AREAS ' +
    'COUNTBLANK COUNTUNIQUE UNIQUE SORT SORTBY VSTACK HSTACK TOCOL TOROW ARRAYTOTEXT ARRAYFORMULA MAP BYROW BYCOL ' +
    'GROUPBY PIVOTBY TRIMRANGE',
)

/** The parameters, from 0, that take a range; a negative number stands for its opposite and all after it. */
const someRanges = new Map<string, readonly number[]>(
  (
    [
      ['COUNTIF INDEX OFFSET LARGE SMALL TRIMMEAN IRR MIRR ZTEST Z.TEST TAKE DROP EXPAND WRAPROWS WRAPCOLS', [0]],
      ['CHOOSEROWS CHOOSECOLS PERCENTILE PERCENTILE.INC PERCENTILE.EXC QUARTILE QUARTILE.INC QUARTILE.EXC', [0]],
      ['PERCENTRANK PERCENTRANK.INC PERCENTRANK.EXC', [0]],
      ['VLOOKUP HLOOKUP MATCH XMATCH RANK RANK.EQ RANK.AVG FVSCHEDULE REDUCE SCAN PERCENTOF', [1]],
      ['FILTER XIRR TREND GROWTH TTEST T.TEST PROB', [0, 1]],
      ['SUMIF AVERAGEIF DSUM DAVERAGE DCOUNT DCOUNTA DGET DMAX DMIN DPRODUCT DSTDEV DSTDEVP DVAR DVARP', [0, 2]],
      ['LOOKUP XLOOKUP XNPV FORECAST FORECAST.LINEAR FORECAST.ETS FORECAST.ETS.CONFINT', [1, 2]],
      ['FORECAST.ETS.SEASONALITY FORECAST.ETS.STAT', [0, 1]],
      ['NETWORKDAYS WORKDAY', [2]],
      ['NETWORKDAYS.INTL WORKDAY.INTL SERIESSUM', [3]],
      ['NPV SUBTOTAL', [-1]],
      ['AGGREGATE', [-2]],
    ] as const
  ).flatMap(([list, positions]) => list.split(' ').map((name) => [name, positions] as const)),
)

/** With several arguments these combine the values of one row, as in `AND(paid, qty>0)`. */
const combiners = names('AND OR XOR CONCAT')
/** With several arguments, a calculation among them is a bound for one row, as in `MAX(amount-100, 0)`. */
const bounds = names('MIN MAX')

/** One argument of a call. */
export interface Argument {
  readonly call: { readonly name: string; readonly arguments: Argument[] }
  readonly index: number
  readonly outer: Argument | undefined
  /** Its tokens, less brackets and spaces. Those of an inner call count as one. */
  readonly tokens: Token[]
}

/** For each token, the argument that it is directly in. */
export function argumentsOf(tokens: readonly Token[]): (Argument | undefined)[] {
  const open: boolean[] = []
  let current: Argument | undefined
  const start = (call: Argument['call'], outer: Argument | undefined): Argument => {
    const argument = { call, index: call.arguments.length, outer, tokens: [] }
    call.arguments.push(argument)
    return argument
  }
  return tokens.map((token, i) => {
    const sign = token.type === 'operator' ? token.value : undefined
    const previous = tokens[i - 1]
    if (sign === '(' || sign === '{') {
      const isCall = sign === '(' && previous?.type === 'func'
      open.push(isCall)
      if (isCall) current = start({ name: stripNamePrefixes(previous.value).toUpperCase(), arguments: [] }, current)
    } else if (sign === ')' || sign === '}') {
      if (open.pop()) current = current?.outer
    } else if (sign === ',' && open.at(-1) && current) current = start(current.call, current.outer)
    else if (token.type !== 'whitespace') current?.tokens.push(token)
    return current
  })
}

function isRangeParameter({ call, index, tokens }: Argument, isDirect: boolean): boolean {
  const { name } = call
  const hasSeveral = call.arguments.length > 1
  const isBare = isDirect && tokens.length === 1
  if (combiners.has(name)) return !hasSeveral && isBare
  if (bounds.has(name) && hasSeveral) return isBare
  if (aggregates.has(name) || allRanges.has(name)) return true
  if (name === 'TEXTJOIN') return index === 2 && call.arguments.length === 3
  if (name === 'COUNTIFS') return index % 2 === 0
  if (/^(SUM|AVERAGE|MAX|MIN)IFS$/.test(name)) return index === 0 || index % 2 === 1
  return someRanges.get(name)?.some((at) => (at < 0 ? index >= -at : index === at)) ?? false
}

/** Whether a column stands by itself among several arguments, as in `MAX(qty, 0)`, where one row is often meant. */
export function isOneOfSeveral(at: Argument | undefined): boolean {
  return at?.tokens.length === 1 && at.call.arguments.length > 1 && aggregates.has(at.call.name)
}

/** Whether a column at this place in a formula is read whole. What is nested in a range parameter is a range too. */
export function takesRange(
  at: Argument | undefined,
  tokens: readonly Token[],
  places: readonly (Argument | undefined)[],
): boolean {
  const variables = new Set<string>()
  const pending = [at]
  for (const start of pending) {
    for (let argument = start; argument; argument = argument.outer) {
      if (isRangeParameter(argument, argument === start)) return true
      // A value bound by LET is a range if its variable is used as one.
      const { call, index } = argument
      const variable =
        call.name === 'LET' && index % 2 === 1 && call.arguments[index - 1]?.tokens[0]?.value.toUpperCase()
      if (!variable || variables.has(variable)) continue
      variables.add(variable)
      for (const [i, token] of tokens.entries()) if (token.value.toUpperCase() === variable) pending.push(places[i])
    }
  }
  return false
}

/** These pass rows on to their caller: as an array, or as the position of one. */
const passRowsOn = names('MATCH XMATCH TRANSPOSE FILTER SORT SORTBY UNIQUE HSTACK')
/** Besides `aggregates`, these take each argument by itself. */
const unpaired = names('SUBTOTAL AGGREGATE NPV VSTACK FREQUENCY ROWS')

/** The call, or the one argument of it, within which ranges are matched row by row; undefined for the whole formula. */
export function pairingOf(at: Argument | undefined): object | undefined {
  for (let argument = at; argument; argument = argument.outer) {
    const { name } = argument.call
    if (aggregates.has(name) || unpaired.has(name)) return argument
    const takesRanges = allRanges.has(name) || someRanges.has(name) || /^[A-Z]+IFS$|^TEXTJOIN$/.test(name)
    if (takesRanges && !passRowsOn.has(name)) return argument.call
  }
  return undefined
}
