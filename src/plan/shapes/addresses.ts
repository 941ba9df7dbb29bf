import { formatAddress, parseAddress, positionOf, type CellRangeRef } from '../../grid/address.js'
import { leaf } from './leaves.js'
import { Mismatch, refine, within, type Shape } from './shape.js'

function addressIn(pattern: string, parse: (text: string) => unknown): Shape<string> {
  const test = (value: unknown): boolean => typeof value === 'string' && parse(value) !== undefined
  return leaf('a cell address from A1 to XFD1048576, without a sheet', test, { type: 'string', pattern })
}

const cell = '\\$?[A-Za-z]{1,3}\\$?\\d+'

/** An address, kept as it was written. */
export const address = addressIn(`^${cell}$`, parseAddress)

/** An address, which comes out in upper case and without spaces or `$`. */
export const canonicalAddress = refine(
  addressIn(`^\\s*${cell}\\s*$`, (text) => parseAddress(text.trim())),
  (text) => {
    if (/^[A-Z]+[1-9]\d*$/.test(text)) return text
    const { row, column } = positionOf(text.trim())
    return formatAddress(row, column)
  },
)

/** `shape`, with its end at or after its start. */
export function inOrder<T extends CellRangeRef>(shape: Shape<T>): Shape<T> {
  return refine(shape, (range) => {
    const { startAddress, endAddress } = range
    if (startAddress === endAddress) return range
    const [start, end] = [positionOf(startAddress), positionOf(endAddress)]
    if (end.row >= start.row && end.column >= start.column) return range
    throw within('endAddress', new Mismatch(` is ${endAddress}, which lies before the start, ${startAddress}.`))
  })
}
