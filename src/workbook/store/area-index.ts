import { areasOverlap, heightOf, MAX_COLUMNS, widthOf, type Area } from '../../grid/address.js'

interface Level<T> {
  readonly rowBits: number
  readonly columnBits: number
  readonly buckets: Map<number, T[]>
}

/** Finds the items whose area overlaps another. Each item sits in one bucket of a grid about its own size. */
export class AreaIndex<T extends { readonly area: Area }> {
  private readonly levels: Level<T>[] = []

  /** Returns the item's bucket, from which the latest item can be popped again. */
  add(item: T): T[] {
    const { area } = item
    const [rowBits, columnBits] = [bitsFor(heightOf(area)), bitsFor(widthOf(area))]
    let level = this.levels.find((other) => other.rowBits === rowBits && other.columnBits === columnBits)
    if (!level) this.levels.push((level = { rowBits, columnBits, buckets: new Map() }))
    const key = (area.top >> rowBits) * MAX_COLUMNS + (area.left >> columnBits)
    let bucket = level.buckets.get(key)
    if (!bucket) level.buckets.set(key, (bucket = []))
    bucket.push(item)
    return bucket
  }

  forEachOver(area: Area, visit: (item: T) => void): void {
    for (const { rowBits, columnBits, buckets } of this.levels) {
      // An item is filed under its top left corner, and may reach almost one bucket further.
      const top = Math.max(0, area.top - (1 << rowBits) + 1) >> rowBits
      const left = Math.max(0, area.left - (1 << columnBits) + 1) >> columnBits
      const bottom = area.bottom >> rowBits
      const right = area.right >> columnBits
      if ((bottom - top + 1) * (right - left + 1) > buckets.size) {
        for (const bucket of buckets.values()) visitOverlapping(bucket, area, visit)
        continue
      }
      for (let row = top; row <= bottom; row++) {
        for (let column = left; column <= right; column++) {
          const bucket = buckets.get(row * MAX_COLUMNS + column)
          if (bucket) visitOverlapping(bucket, area, visit)
        }
      }
    }
  }
}

function visitOverlapping<T extends { readonly area: Area }>(bucket: T[], area: Area, visit: (item: T) => void): void {
  for (const item of bucket) if (areasOverlap(item.area, area)) visit(item)
}

/** Bucket sizes grow eightfold, which keeps the levels few. */
function bitsFor(size: number): number {
  return Math.ceil((32 - Math.clz32(size - 1)) / 3) * 3
}
