import { serialOfTime } from '../../grid/dates.js'
import { cellError, type CellValue } from '../../grid/values.js'

/** The serial number of a Date as the grids show it: on the local clock. */
export function serialOfLocalDate(date: Date): CellValue {
  const time = date.getTime() - date.getTimezoneOffset() * 60_000
  return Number.isNaN(time) ? cellError('#VALUE!') : serialOfTime(time, '1900')
}

/** The reverse of `serialOfLocalDate`, to the millisecond. */
export function localDateOfSerial(serial: number): Date {
  const days = serial < 60 ? serial + 1 : serial
  const wall = new Date(Date.UTC(1899, 11, 30) + Math.round(days * 86_400_000))
  return new Date(wall.toISOString().slice(0, -1))
}
