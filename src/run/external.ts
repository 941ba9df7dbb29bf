import { stripNamePrefixes } from '../grid/formula-syntax.js'
import { showValue } from '../grid/values.js'
import type { WorkbookOp } from '../plan/ops/types.js'
import type { PlanContent } from '../plan/types.js'
import { refusal } from './failure.js'

/** Functions that fetch, link to, run or reveal something outside the workbook. */
const outsideFunction = new RegExp(
  '^(WEBSERVICE|IMAGE|HYPERLINK|CALL|REGISTER(\\.ID)?|RTD|DDE|EXEC(UTE)?|EVALUATE|INITIATE|REQUEST|POKE|RUN|' +
    'F(OPEN|READ(LN)?|WRITE(LN)?)|FILES|SQL\\..+|STOCKHISTORY|CUBE(VALUE|(KPI|RANKED)?MEMBER(PROPERTY)?|SET(COUNT)?)|' +
    'IMPORT(DATA|FEED|HTML|RANGE|XML|TEXT|CSV)|GOOGLE(FINANCE|TRANSLATE)|TRANSLATE|DETECTLANGUAGE|COPILOT|PY|FETCH)$',
  'i',
)

const word = String.raw`[\w.\\?\u00a1-\uffff]`
// Text, a bracketed part, a quoted or plain word with the sign that follows it, or a pipe.
const pieces = new RegExp(
  String.raw`"(?:[^"]|"")*"|(\[(?:'.|[^[\]'])*\])(?=(?:${word}|:)*(!)|)|('(?:[^']|'')*'|${word}+)(?=\s*([(!])|)|\|`,
  'gs',
)
const otherFile = /[[\\/]|\.(xl\w{1,2}|ods|csv)'?$/i

/** The part of a formula that reaches outside the workbook, if one does. */
export function externalPartOf(formula: string): string | undefined {
  // With these, a function can be passed by its name and called later.
  const passesFunctions = /_xleta|\b(LET|LAMBDA|MAP|BYROW|BYCOL|REDUCE|SCAN|GROUPBY|PIVOTBY)\s*\(/i.test(formula)
  let indirect: boolean | undefined
  pieces.lastIndex = 0
  for (let match; (match = pieces.exec(formula));) {
    const [text, , bangAfterBracket, name, sign] = match
    if (text === '|' || bangAfterBracket) return text
    if (name === undefined) {
      if (/^".*(\].*!|\.xl\w)/is.test(text) && (indirect ??= /INDIRECT/i.test(formula))) return text
    } else if (sign === '!') {
      if (otherFile.test(name)) return name
    } else if (sign || passesFunctions) {
      const called = name.normalize('NFKC')
      // `_xll.` marks a function of an add-in, which is native code.
      if (/^_xll\./i.test(called) || outsideFunction.test(stripNamePrefixes(called))) return name
    }
  }
  return undefined
}

/** Every string in an op that some engine takes for a formula. */
function formulasIn(op: WorkbookOp): string[] {
  if (op.kind === 'setCellValue' || op.kind === 'clearCell') return []
  const formulas: string[] = []
  const pending: [key: string, value: unknown][] = [['', op]]
  for (const [key, value] of pending) {
    if (typeof value === 'string') {
      if (/formula/i.test(key) || (/^(values?|source)$/.test(key) && /^\s*=/.test(value))) formulas.push(value)
    } else if (typeof value === 'object' && value) {
      for (const [inner, member] of Object.entries(value)) pending.push([Array.isArray(value) ? key : inner, member])
    }
  }
  return formulas
}

function refuseFormula(formula: string, list: string, index: number): void {
  const part = externalPartOf(formula)
  if (part === undefined) return
  const found = `The formula ${showValue(formula)} reaches outside the workbook through ${showValue(part)}.`
  throw refusal('external_reference', `${found} Set allowExternal if that is meant.`, `${list}[${index}]`)
}

/** Throws `external_reference` for a formula that reaches outside the workbook. */
export function refuseExternal({ commands, ops }: Pick<PlanContent, 'commands' | 'ops'>): void {
  commands.forEach((command, i) => {
    if (command.kind === 'writeFormula') refuseFormula(command.formula, 'commands', i)
    if (command.kind === 'op') for (const formula of formulasIn(command.op)) refuseFormula(formula, 'commands', i)
  })
  ops.forEach((op, i) => {
    for (const formula of formulasIn(op)) refuseFormula(formula, 'ops', i)
  })
}
