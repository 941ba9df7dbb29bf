import { MAX_COLUMNS, MAX_ROWS, type Position } from '../../../grid/address.js'
import type { XmlElement } from '../../xlsx/xml/element.js'
import type { EditContext } from '../context.js'

// Notes and controls are shapes of a VML drawing. Each drawing claims blocks of shape ids that no other has.

export const IDS_IN_BLOCK = 1024
export const SHAPE_ID = /(?<=_x0000_s)\d+/g

export interface NoteShape extends Position {
  readonly shape: XmlElement
}

export function noteShapesOf(drawing: XmlElement): NoteShape[] {
  return drawing.descendants('ClientData').flatMap((data) => {
    const [row = NaN, column = NaN] = ['Row', 'Column'].map((name) => Number(data.child(name)?.text))
    return data.get('ObjectType') === 'Note' && data.parent ? { row, column, shape: data.parent } : []
  })
}

/** Gives the shape of a note to another cell, and keeps its box as far from that cell as it was from the old one. */
export function moveNoteShape({ shape, row, column }: NoteShape, to: Position): void {
  const data = shape.child('ClientData')
  data?.child('Row')?.setText(String(to.row))
  data?.child('Column')?.setText(String(to.column))
  const anchor = data?.child('Anchor')
  const numbers = anchor?.text.split(',').map(Number) ?? []
  if (numbers.length !== 8 || !numbers.every(Number.isFinite)) return
  const slide = (at: number, step: number, size: number): void => {
    const [first = 0, last = 0] = [numbers[at], numbers[at + 4]]
    const kept = Math.max(-first, Math.min(step, size - 1 - last))
    ;[numbers[at], numbers[at + 4]] = [first + kept, last + kept]
  }
  slide(0, to.column - column, MAX_COLUMNS)
  slide(2, to.row - row, MAX_ROWS)
  anchor?.setText(numbers.join(', '))
}

export function shapeIdsIn(markup: string): number[] {
  return Array.from(markup.matchAll(SHAPE_ID), ([id]) => Number(id))
}

/** The blocks that a drawing claims or uses. */
export function blocksIn(markup: string): number[] {
  const claimed = /idmap\b[^>]*\bdata=["']([\d, ]+)/.exec(markup)?.[1]?.split(',').map(Number) ?? []
  return [...new Set([...claimed, ...shapeIdsIn(markup).map((id) => Math.floor(id / IDS_IN_BLOCK))])]
}

/** The first block past all that the workbook's drawings have. */
export function firstFreeBlock({ document }: EditContext): number {
  const parts = document.package
  const drawings = parts.names().filter((name) => /\.vml$/i.test(name))
  const markupOf = (name: string): string => parts.xmlIfSound(name)?.toString() ?? [...parts.pieces(name)].join('')
  return drawings.flatMap((name) => blocksIn(markupOf(name))).reduce((a, b) => Math.max(a, b), 0) + 1
}

/** Gives out ids for new shapes of a drawing, and claims more blocks for it as they fill. */
export function shapeIdSource(context: EditContext, drawing: XmlElement): () => string {
  const markup = drawing.toString()
  const blocks = blocksIn(markup)
  let last = shapeIdsIn(markup).reduce((a, b) => Math.max(a, b), 0)
  return () => {
    if (last === 0 || (last + 1) % IDS_IN_BLOCK === 0) {
      const block = firstFreeBlock(context)
      if (last === 0) blocks.length = 0
      blocks.push(block)
      drawing.descendants('idmap')[0]?.set('data', blocks.join(','))
      last = block * IDS_IN_BLOCK
    }
    return `_x0000_s${++last}`
  }
}
