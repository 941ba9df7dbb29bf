import type { CellValue } from '../../grid/values.js'
import type { Block, Context } from '../values/value.js'
import { cornerKey, passCache } from './pass-cache.js'

/** The first column of a block or, if `across`, its first row. */
export class Line {
  readonly length: number

  /** The block has to be settled. */
  constructor(
    readonly block: Block,
    readonly across: boolean,
  ) {
    this.length = across ? block.columns : block.rows
  }

  /** The values from here on are all the same. */
  get heldLength(): number {
    return this.across ? this.block.heldColumns : this.block.heldRows
  }

  at(position: number): CellValue {
    return this.across ? this.block.at(0, position) : this.block.at(position, 0)
  }
}

/** A way to tell which values count as equal: those with the same key. */
export interface Keying {
  readonly name: string
  keyOf(value: CellValue, context: Context): CellValue
}

/** Shorter lines are searched sooner than indexed. */
export const SHORTEST_INDEXED = 24

class LineIndex {
  uses = 0
  covered = 0
  /** Most keys are found once, and need no list. */
  readonly positions = new Map<CellValue, number | number[]>()
}

const nowhere: readonly number[] = []

/**
 * Where values with a key are, in ascending order. Positions may lie past the end of the line, since longer lines
 * from the same cell share the index. Undefined if the line is short or on its first use, and for a blank key.
 */
export function indexedPositions(
  context: Context,
  line: Line,
  keying: Keying,
  key: CellValue,
): readonly number[] | undefined {
  if (line.length < SHORTEST_INDEXED || key === null) return undefined
  const cache = passCache(context)
  const index = cache.entry(`${keying.name} ${cornerKey(line.block)},${line.across}`, () => new LineIndex())
  if (++index.uses < 2) return undefined
  if (index.covered < line.length) {
    const end = line.heldLength
    // A repeating tail that is not blank would need every one of its positions listed.
    if (end < line.length && line.at(end) !== null) return undefined
    for (let position = index.covered; position < end; position++) {
      const found = keying.keyOf(line.at(position), context)
      if (found === null) continue
      const known = index.positions.get(found)
      if (typeof known === 'object') known.push(position)
      else index.positions.set(found, known === undefined ? position : [known, position])
    }
    cache.grow(Math.max(0, end - index.covered))
    index.covered = line.length
  }
  const found = index.positions.get(key) ?? nowhere
  return typeof found === 'number' ? [found] : found
}
