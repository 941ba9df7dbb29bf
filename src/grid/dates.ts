/** The year from which a workbook counts its days. */
export type DateSystem = '1900' | '1904'

const DAY_MS = 86_400_000
const UNIX_EPOCH_SERIAL = { '1900': 25_569, '1904': 24_107 } as const
const isoDate = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?Z?)?$/

/**
 * The serial number for `2024-01-15` or `2024-01-15T09:30:00`, read as wall-clock time in no time zone.
 * Undefined for other text, for a day that does not exist, and for a day before the date system starts.
 */
export function serialOfIsoDate(text: string, system: DateSystem): number | undefined {
  const fields: (string | undefined)[] | undefined = isoDate.exec(text)?.slice(1)
  if (!fields) return undefined
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = fields.map((field) => Number(field ?? 0))
  const date = new Date(Date.UTC(year, month - 1, day))
  if (year < Number(system) || date.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || second >= 60) {
    return undefined
  }
  return serialOfTime(date.getTime(), system) + (hour * 3600 + minute * 60 + second) / 86_400
}

/** The serial number for a wall-clock time given as milliseconds since 1970-01-01. */
export function serialOfTime(milliseconds: number, system: DateSystem): number {
  const serial = milliseconds / DAY_MS + UNIX_EPOCH_SERIAL[system]
  // The 1900 system counts a 29 February 1900 that never was.
  return system === '1900' && serial < 61 ? serial - 1 : serial
}

/** `2024-01-15`, or with its time to the second. Undefined for a number that is no day of the calendar. */
export function isoDateOfSerial(serial: number, system: DateSystem): string | undefined {
  const isBeforeMarch = system === '1900' && serial < 61
  if (serial < Number(system === '1900') || serial >= 2_958_466 || (isBeforeMarch && serial >= 60)) return undefined
  const days = serial + Number(isBeforeMarch) - UNIX_EPOCH_SERIAL[system]
  const text = new Date(Math.round(days * 86_400) * 1000).toISOString()
  return text.length === 24 ? text.replace(/(T00:00:00)?\.000Z$/, '') : undefined
}

/** The number format that a cell with none gets for a date. */
export function dateFormatFor(serial: number): string {
  return Number.isInteger(serial) ? 'yyyy-mm-dd' : 'yyyy-mm-dd hh:mm:ss'
}
