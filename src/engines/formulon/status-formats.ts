import type { SheetCell } from '../../adapter/cells/areas.js'
import { flatten, nest, sides, type Fields, type FormatCodec } from '../shared/formats.js'
import { argbOfColor, colorOfArgb, decode, encode, plainAlignments } from './formats.js'
import { checked } from './status.js'
import type { FormulonStatusWorkbook, WithStatus } from './types.js'

/** Where the status API keeps each field of the 0.19 API: the record, then the path in it. */
const paths: Readonly<Record<string, string>> = {
  numberFormat: 'numberFormat',
  'font.name': 'font.name',
  'font.sizePt': 'font.size',
  'font.bold': 'font.bold',
  'font.italic': 'font.italic',
  'font.underline': 'font.underline',
  'font.color': 'font.colorArgb',
  'fill.pattern': 'fill.pattern',
  'fill.foreground': 'fill.fgArgb',
  'alignment.horizontal': 'xf.horizontalAlign',
  'alignment.vertical': 'xf.verticalAlign',
  'alignment.wrapText': 'xf.wrapText',
  ...Object.fromEntries(
    sides.flatMap((side) => [
      [`border.${side}.style`, `border.${side}.style`],
      [`border.${side}.color`, `border.${side}.colorArgb`],
    ]),
  ),
}

function recordOf(result: WithStatus<object>): object {
  return Object.fromEntries(Object.entries(checked(result)).filter(([key]) => key !== 'status'))
}

/** Formats through the style tables. Records are copied and then changed, since later versions add fields. */
export function statusFormats(workbook: FormulonStatusWorkbook, indexOf: (sheetName: string) => number): FormatCodec {
  function recordsAt({ sheetName, row, column }: SheetCell): Fields {
    const { xfIndex } = checked(workbook.getCellXfIndex(indexOf(sheetName), row, column))
    const xf = checked(workbook.getCellXf(xfIndex))
    return flatten({
      xf: recordOf(xf),
      font: recordOf(workbook.getFont(xf.fontIndex)),
      fill: recordOf(workbook.getFill(xf.fillIndex)),
      border: workbook.getBorder ? recordOf(workbook.getBorder(xf.borderIndex)) : {},
      numberFormat: xf.numFmtId === 0 ? 'General' : checked(workbook.getNumFmt(xf.numFmtId)).formatCode,
    })
  }

  /** `null` stands for the setting of the workbook's first font. */
  function stored(path: string, value: unknown): unknown {
    if (path.endsWith('Argb') && value !== null) return argbOfColor(value)
    if (value !== null) return value
    return /bold|italic/.test(path) ? false : flatten({ font: recordOf(workbook.getFont(0)) })[path]
  }

  return {
    lacks: [
      'protection',
      ...plainAlignments.map((key) => `alignment.${key}`),
      ...(workbook.addBorder ? [] : ['borders']),
    ],
    decode,
    encode,
    get(cell) {
      const records = recordsAt(cell)
      return Object.fromEntries(
        Object.entries(paths).map(([field, path]) => [
          field,
          path.endsWith('Argb') ? colorOfArgb(records[path]) : records[path],
        ]),
      )
    },
    set(cell, changes) {
      const changed = Object.entries(paths).filter(([field]) => changes[field] !== undefined)
      const updates = Object.fromEntries(changed.map(([field, path]) => [path, stored(path, changes[field])]))
      const { xf, font, fill, border, numberFormat } = nest({ ...recordsAt(cell), ...updates })
      const has = (record: string): boolean => changed.some(([, path]) => path.startsWith(record))
      const record = {
        ...(xf as object),
        ...(has('font') && { fontIndex: checked(workbook.addFont(font as never)).index }),
        ...(has('fill') && { fillIndex: checked(workbook.addFill(fill as never)).index }),
        ...(has('border') && workbook.addBorder && { borderIndex: checked(workbook.addBorder(border as never)).index }),
        ...(has('numberFormat') && {
          numFmtId: numberFormat === 'General' ? 0 : checked(workbook.addNumFmt(String(numberFormat))).numFmtId,
        }),
      }
      const { index } = checked(workbook.addXf(record as never))
      checked(workbook.setCellXfIndex(indexOf(cell.sheetName), cell.row, cell.column, index))
    },
  }
}
