import { firstIndexWhere } from '../../grid/search.js'
import type { CellError } from '../../grid/values.js'
import { checkArraySize, forEachHeld } from '../values/matrix.js'
import { isError, type Block, type Context } from '../values/value.js'
import { cornerKey, passCache } from './pass-cache.js'

/** The numbers of a block in ascending order, and its first error. */
export class SortedNumbers {
  constructor(
    readonly numbers: readonly number[],
    readonly error?: CellError,
  ) {}

  countBelow(limit: number): number {
    return firstIndexWhere(this.numbers, (number) => number >= limit)
  }

  countAbove(limit: number): number {
    return this.numbers.length - firstIndexWhere(this.numbers, (number) => number > limit)
  }
}

export function ascending(numbers: readonly number[]): number[] {
  return Array.from(Float64Array.from(numbers).sort())
}

/** Sorts a block once a pass, so that ranking every one of its cells is not quadratic. */
export function sortedNumbers(context: Context, block: Block): SortedNumbers {
  const cache = passCache(context)
  return cache.entry(`sorted ${cornerKey(context.settle(block))},${block.rows},${block.columns}`, () => {
    const numbers: number[] = []
    let error: CellError | undefined
    forEachHeld(block, (value, times) => {
      if (isError(value)) error ??= value
      else if (typeof value === 'number') pushRepeated(numbers, value, times)
    })
    cache.grow(numbers.length)
    return new SortedNumbers(ascending(numbers), error)
  })
}

export function pushRepeated<T>(list: T[], item: T, times: number): void {
  checkArraySize(list.length + times)
  for (let i = 0; i < times; i++) list.push(item)
}
