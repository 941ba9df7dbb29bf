import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex } from '@noble/hashes/utils.js'
import type { CellValue } from '../../grid/values.js'
import type { DriverCell } from '../driver.js'

const Tag = { Blank: 0, False: 1, True: 2, Integer: 3, Number: 4, Text: 5, Error: 6, Formula: 7, Position: 8 } as const
const CAPACITY = 1024

/** SHA-256 over a series of values, each written so that no two series give the same bytes. */
export class Digest {
  readonly #hash = sha256.create()
  readonly #bytes = new Uint8Array(CAPACITY)
  readonly #view = new DataView(this.#bytes.buffer)
  #length = 0
  #row = -1
  #column = -1

  value(value: CellValue): this {
    if (typeof value === 'number') {
      const isSmall = (value | 0) === value
      this.#start(isSmall ? Tag.Integer : Tag.Number)
      if (isSmall) this.#whole(value)
      else {
        this.#view.setFloat64(this.#length, value)
        this.#length += 8
      }
    } else if (typeof value === 'string') this.#text(Tag.Text, value)
    else if (typeof value === 'boolean') this.#start(value ? Tag.True : Tag.False)
    else if (value === null) this.#start(Tag.Blank)
    else this.#text(Tag.Error, value.error)
    return this
  }

  /** A cell's place and content. A formula's result is not part of it. */
  cell({ row, column, value, formula }: DriverCell): this {
    if (row !== this.#row || column !== this.#column + 1) {
      this.#start(Tag.Position)
      this.#whole(row - this.#row)
      this.#whole(column)
    }
    this.#row = row
    this.#column = column
    if (formula === undefined) return this.value(value)
    this.#text(Tag.Formula, formula)
    return this
  }

  hex(): string {
    return bytesToHex(this.#hash.update(this.#bytes.subarray(0, this.#length)).digest())
  }

  #start(tag: number): void {
    this.#makeRoom()
    this.#bytes[this.#length++] = tag
  }

  #whole(number: number): void {
    let rest = number >>> 0
    for (; rest > 127; rest >>>= 7) this.#bytes[this.#length++] = rest | 128
    this.#bytes[this.#length++] = rest
  }

  #text(tag: number, text: string): void {
    this.#start(tag)
    this.#whole(text.length)
    for (let i = 0; i < text.length; i++) {
      this.#makeRoom()
      this.#whole(text.charCodeAt(i))
    }
  }

  #makeRoom(): void {
    if (this.#length < CAPACITY - 16) return
    this.#hash.update(this.#bytes.subarray(0, this.#length))
    this.#length = 0
  }
}
