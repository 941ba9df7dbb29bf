import type { SheetplanError } from '../../grid/errors.js'
import { defaultLimits, limitExceeded, limitFrom, type LimitName } from '../../grid/limits.js'

export type Limits = Partial<Record<LimitName, number>>

/** How much of the limits one file has used. */
export class Allowance {
  readonly maxXmlDepth: number
  /** The most characters of one part that are held at a time. Cells stream past, so they do not count. */
  readonly maxHeldText: number
  /** The most cells that only have a style, and the most shared strings. Neither is a filled cell, but both take room. */
  readonly maxRecords: number
  private readonly maxUnzippedBytes: number
  private readonly maxFilledCells: number
  private readonly maxNodes: number
  private bytes = 0
  private undeclaredBytes = 0
  private cells = 0
  private nodes = 0

  constructor(limits?: Limits) {
    this.maxXmlDepth = limitFrom(limits, 'maxXmlDepth')
    this.maxUnzippedBytes = limitFrom(limits, 'maxUnzippedBytes')
    this.maxFilledCells = limitFrom(limits, 'maxFilledCells')
    this.maxRecords = Math.max(this.maxFilledCells, defaultLimits.maxFilledCells)
    // A tree takes many times the room of its text, so it gets only a share of the limit.
    const room = Math.max(this.maxUnzippedBytes, defaultLimits.maxUnzippedBytes)
    this.maxHeldText = Math.min(room / 16, 2 ** 28)
    this.maxNodes = room / 512
  }

  useBytes(count: number): void {
    this.bytes += count
    if (this.bytes <= this.maxUnzippedBytes) return
    throw limitExceeded('maxUnzippedBytes', this.maxUnzippedBytes, `The file unzips to ${this.bytes} bytes or more`)
  }

  /** Some writers get a size a little wrong. A file that is far out is refused without unzipping the rest. */
  useUndeclaredBytes(count: number, part: string): void {
    this.useBytes(count)
    this.undeclaredBytes += count
    if (this.undeclaredBytes <= this.maxHeldText) return
    const found = `${part} unzips to ${this.undeclaredBytes} bytes more than it declares, and may go on without end`
    throw limitExceeded('maxUnzippedBytes', this.maxUnzippedBytes, found)
  }

  useCells(count: number): void {
    this.cells += count
    if (this.cells <= this.maxFilledCells) return
    throw limitExceeded('maxFilledCells', this.maxFilledCells, `The workbook has ${this.cells} filled cells or more`)
  }

  checkRecords(count: number, what: string): void {
    if (count <= this.maxRecords) return
    throw limitExceeded('maxFilledCells', this.maxFilledCells, `The workbook has ${count} ${what} or more`)
  }

  /** Throws if a tree of this many nodes would be too much beside the trees already held. */
  checkNodes(count: number, part: string): void {
    if (this.nodes + count > this.maxNodes) throw this.tooMuchToHold(part)
  }

  useNodes(count: number): void {
    this.nodes += count
  }

  tooMuchToHold(part: string): SheetplanError {
    return limitExceeded('maxUnzippedBytes', this.maxUnzippedBytes, `Reading ${part} would take too much memory`)
  }
}
