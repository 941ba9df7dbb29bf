import type { SheetCell } from '../../adapter/cells/areas.js'
import type { DriverFormat } from '../../adapter/driver.js'
import { areaOfRange, positionOf, type SheetArea } from '../../grid/address.js'
import type { CellBorder, CellStyle, WorkbookOp } from '../../plan/ops/types.js'
import type { OpHandlers } from './engine-driver.js'
import { Originals } from './originals.js'
import { editRefused } from './writes.js'

export const styleOpKinds = ['upsertCellStyle', 'setStyleRange'] as const
export const formatOpKinds = [...styleOpKinds, 'setCellFormat', 'upsertCellNumberFormat', 'setFormatRange'] as const
export const sides = ['top', 'right', 'bottom', 'left'] as const

/** A cell's format in the engine's terms, by dotted path: `font.weight`. */
export type Fields = Readonly<Record<string, unknown>>

/** How one engine holds formats. */
export interface FormatCodec {
  get(cell: SheetCell): Fields
  /** Changes only the fields given. */
  set(cell: SheetCell, changes: Fields): void
  decode(fields: Fields): DriverFormat
  /** Gives every field that ops can reach, with its default where the format is silent. */
  encode(format: DriverFormat): Fields
  /** The parts of a style that the engine has no place for, such as `alignment.indent` or `protection`. */
  readonly lacks: readonly string[]
}

export interface FormatSupport {
  readonly readFormats: (area: SheetArea) => DriverFormat[]
  readonly vet: (ops: readonly WorkbookOp[]) => void
  readonly handlers: OpHandlers<(typeof formatOpKinds)[number]>
}

/** The format ops over a codec. Only fields that change are written, so what ops cannot express is left alone. */
export function createFormatSupport(label: string, codec: FormatCodec): FormatSupport {
  const styles = new Map<string, CellStyle>()
  const codes = new Map<string, string>()
  const originals = new Originals<Fields>()

  function change(cell: SheetCell, part: Partial<DriverFormat>): void {
    const fields = codec.get(cell)
    const shown = codec.decode(fields)
    const [before, after] = [codec.encode(shown), codec.encode({ ...shown, ...part })]
    const changes: Record<string, unknown> = {}
    for (const [path, value] of Object.entries(after)) {
      const [from, to] = [JSON.stringify(before[path]), JSON.stringify(value)]
      if (from === to) continue
      // A theme colour reads as its RGB value, and has to come back as the theme colour.
      if (JSON.stringify(fields[path]) !== from) originals.remember(cell, path + from, fields)
      const original = originals.recall(cell, path + to)
      changes[path] = original?.[path] ?? value
    }
    if (Object.keys(changes).length > 0) codec.set(cell, changes)
  }

  function changeAll(area: SheetArea, part: Partial<DriverFormat>): void {
    for (const cell of cellsOf(area)) change(cell, part)
  }

  return {
    readFormats: (area) => Array.from(cellsOf(area), (cell) => codec.decode(codec.get(cell))),
    vet(ops) {
      for (const op of ops) {
        if (op.kind !== 'upsertCellStyle') continue
        const used = Object.entries(flatten(op.style)).filter(([, value]) => value !== undefined)
        const lacking = codec.lacks.find((part) => used.some(([path]) => path.startsWith(part)))
        if (lacking !== undefined)
          throw editRefused(`Cannot set ${lacking} in a style: the ${label} driver has no such setting.`)
        for (const [path, value] of used) if (/color$/i.test(path)) hexColor(String(value))
      }
    },
    handlers: {
      upsertCellStyle: ({ style }) => styles.set(style.id, style),
      upsertCellNumberFormat: ({ format }) => codes.set(format.id, format.code),
      setStyleRange: (op) => changeAll(areaOfRange(op.range), { style: defined(styles, op.styleId) }),
      setFormatRange: (op) => changeAll(areaOfRange(op.range), { numberFormat: defined(codes, op.formatId) }),
      setCellFormat: (op) =>
        change({ sheetName: op.sheetName, ...positionOf(op.address) }, { numberFormat: op.format }),
    },
  }
}

function defined<T>(byId: ReadonlyMap<string, T>, id: string): T {
  const found = byId.get(id)
  if (found === undefined) throw editRefused(`No style or number format has the id "${id}".`)
  return found
}

export function* cellsOf({ sheetName, top, left, bottom, right }: SheetArea): Generator<SheetCell> {
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) yield { sheetName, row, column }
  }
}

/** Nested objects as fields by dotted path. An object for which `isLeaf` holds stays whole. */
export function flatten(object: object, isLeaf: (path: string) => boolean = () => false, prefix = ''): Fields {
  return Object.fromEntries(
    Object.entries(object).flatMap(([key, value]: [string, unknown]): [string, unknown][] => {
      const path = prefix + key
      if (typeof value !== 'object' || value === null || isLeaf(path)) return [[path, value]]
      return Object.entries(flatten(value, isLeaf, `${path}.`))
    }),
  )
}

/** The reverse of `flatten`. Fields that are undefined are left out, and so are the objects that they leave empty. */
export function nest(fields: Fields): Record<string, unknown> {
  const nested: Record<string, unknown> = {}
  for (const [path, value] of Object.entries(fields)) {
    if (value === undefined) continue
    const keys = path.split('.')
    const last = keys.pop() ?? path
    keys.reduce((object, key) => (object[key] ??= {}) as Record<string, unknown>, nested)[last] = value
  }
  return nested
}

export function numberFormatOf(code: unknown): string | null {
  return typeof code === 'string' && !/^(general)?$/i.test(code) ? code : null
}

/** `#f00`, `FF0000` and `#FFFF0000` as `#ff0000`. */
export function hexColor(color: string): string {
  const digits = /^#?(?:(?:[\da-f]{2})?([\da-f]{6})|([\da-f]{3}))$/i.exec(color)
  if (!digits) throw editRefused(`Expected a colour such as #1a73e8, found "${color}".`)
  return `#${digits[1] ?? (digits[2] ?? '').replace(/./g, '$&$&')}`.toLowerCase()
}

/** Border lines in the order of the file format, whose numbers and names the engines use. */
export const borderLines = ['none', 'thin', 'medium', 'dashed', 'dotted', 'thick', 'double', 'hair', 'mediumDashed']

export function lineOfBorder(border: CellBorder | undefined): string {
  if (!border) return 'none'
  const { style = 'solid', weight = 'thin' } = border
  if (style === 'solid') return weight
  return style === 'dashed' && weight !== 'thin' ? 'mediumDashed' : style
}

/** The fields of one side of a style. A line that ops cannot name reads as the nearest that they can. */
export function borderFields(side: string, line: string, color: string | undefined): Fields {
  if (line === 'none') return {}
  const style = /dash/i.test(line) ? 'dashed' : line === 'dotted' || line === 'double' ? line : 'solid'
  const weight = line === 'thick' ? line : line.startsWith('medium') ? 'medium' : 'thin'
  return { [`borders.${side}.style`]: style, [`borders.${side}.weight`]: weight, [`borders.${side}.color`]: color }
}
