import { scanFormula } from '../../formula/scanner.js'
import { formatPlanPrefix } from '../../formula/sheet-names.js'
import { escapeColumnName } from '../../formula/structured.js'
import { tokenizeFormula } from '../../formula/tokens.js'
import type { WorkbookRef } from '../refs/types.js'

/** Forces how a formula that is written down a column reads another column. */
export type ColumnReading = 'sameRow' | 'wholeColumn'

export interface TokenMeaning {
  readonly ref: WorkbookRef
  readonly reading?: ColumnReading
}

const readings: readonly ColumnReading[] = ['sameRow', 'wholeColumn']
const placeholderSyntax = /^_sp_\w*_[\da-f]{32}\w*$/
const tokenByRef = new WeakMap<WorkbookRef, string>()
const placeholderByRef = new WeakMap<WorkbookRef, string>()

/** How a ref is spelled in formula source: always one token, and the same for the same selector. */
export function refToken(ref: WorkbookRef, reading?: ColumnReading): string {
  if (reading) return `${placeholder(ref)}_${reading}`
  if (ref.kind === 'range') {
    const { sheetName, startAddress, endAddress } = ref.range
    return `${formatPlanPrefix(sheetName)}${startAddress}${startAddress === endAddress ? '' : `:${endAddress}`}`
  }
  let token = tokenByRef.get(ref)
  if (token === undefined) tokenByRef.set(ref, (token = naturalSpelling(ref) ?? placeholder(ref)))
  return token
}

/** Every token that these inputs may appear as. */
export function tokensOfInputs(inputs: readonly WorkbookRef[]): Map<string, TokenMeaning> {
  const meanings = new Map<string, TokenMeaning>()
  for (const ref of inputs) {
    meanings.set(refToken(ref), { ref })
    // A stored plan may hold the placeholder of a rare name, such as `\a`, that can now be spelled out.
    if (ref.kind !== 'range') meanings.set(placeholder(ref), { ref })
    if (ref.kind === 'column') for (const reading of readings) meanings.set(refToken(ref, reading), { ref, reading })
  }
  return meanings
}

/** A placeholder in the formula that stands for none of its inputs, as when source is pasted into `formula.raw`. */
export function strayPlaceholder(formula: string, inputs: readonly WorkbookRef[]): string | undefined {
  if (!formula.includes('_sp_')) return undefined
  const meanings = tokensOfInputs(inputs)
  return scanFormula(formula).find(({ body }) => placeholderSyntax.test(body) && !meanings.has(body))?.body
}

/** A formula for a message: each placeholder is cut down to its hint, as in `{Amount}`. */
export function withoutDigests(formula: string): string {
  return formula.replace(/\b_sp_(\w*)_[\da-f]{32}\w*/g, '{$1}')
}

/** None for a name such as `Net sales` or `Q1`, which a formula would read as something else. */
function naturalSpelling(ref: WorkbookRef): string | undefined {
  if (ref.kind === 'name') return ifOneToken(ref.name, 'range_named')
  if (ref.kind !== 'column' || ref.rows || !ref.table.name) return undefined
  return ifOneToken(`${ref.table.name}[${escapeColumnName(ref.name)}]`, 'structured')
}

function ifOneToken(text: string, type: string): string | undefined {
  const tokens = text.length > 1000 ? [] : tokenizeFormula(text)
  return tokens.length === 1 && tokens[0]?.type === type ? text : undefined
}

/** A name has at most 255 characters and ignores case, so it holds a digest of the id and not the id itself. */
function placeholder(ref: WorkbookRef): string {
  let name = placeholderByRef.get(ref)
  if (name === undefined) {
    const hint = (ref.kind === 'column' ? ref.name : ref.label).replace(/[^A-Za-z\d]+/g, '_').slice(0, 24)
    placeholderByRef.set(ref, (name = `_sp_${hint}_${digest(ref.id)}`))
  }
  return name
}

/** 128 bits in hexadecimal. Stored plans hold these, so the function must never change. */
function digest(text: string): string {
  return [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f]
    .map((multiplier) => {
      let hash = multiplier
      for (let i = 0; i < text.length; i++) {
        hash = Math.imul(hash ^ text.charCodeAt(i), multiplier)
        hash ^= hash >>> 15
      }
      return (hash >>> 0).toString(16).padStart(8, '0')
    })
    .join('')
}
