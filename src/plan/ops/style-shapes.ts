import { object, type Fields, type UnknownFields } from '../shapes/containers.js'
import { finite, flag, nonBlank, nonNegative, oneOf } from '../shapes/leaves.js'
import { nullable, optional, titled, type Shape } from '../shapes/shape.js'
import type { CellStylePatch } from './types.js'

/** The fields of a style, every one optional. A patch also takes `null`, and no field of an engine's own. */
function styleFields(isPatch: boolean): Fields {
  const unknownFields: UnknownFields = isPatch ? 'refuse' : 'keep'
  const members = (fields: Fields): Fields =>
    Object.fromEntries(Object.entries(fields).map(([key, shape]) => [key, optional(isPatch ? nullable(shape) : shape)]))
  const group = (fields: Fields): Shape<unknown> => object(members(fields), unknownFields)
  const edge = titled(
    isPatch ? 'borderPatch' : 'border',
    group({
      style: oneOf('solid', 'dashed', 'dotted', 'double'),
      weight: oneOf('thin', 'medium', 'thick'),
      color: nonBlank,
    }),
  )
  return members({
    fill: group({ backgroundColor: nonBlank }),
    font: group({ family: nonBlank, size: nonNegative, bold: flag, italic: flag, underline: flag, color: nonBlank }),
    alignment: group({
      horizontal: oneOf('general', 'left', 'center', 'right', 'fill', 'justify', 'centerContinuous', 'distributed'),
      vertical: oneOf('top', 'middle', 'bottom', 'justify', 'distributed'),
      wrap: flag,
      indent: nonNegative,
      shrinkToFit: flag,
      readingOrder: nonNegative,
      textRotation: finite,
      justifyLastLine: flag,
    }),
    borders: group({ top: edge, right: edge, bottom: edge, left: edge }),
    ...(isPatch ? {} : { protection: group({ locked: flag, hidden: flag }) }),
  })
}

export const stylePatch = titled('stylePatch', object(styleFields(true), 'refuse')) as Shape<CellStylePatch>

export const styleRecord = object({ id: nonBlank, ...styleFields(false) }, 'keep')
