import type { CellValue } from 'sheetplan'
import { element, type Child } from './dom.js'

export interface Cell {
  readonly sheetName: string
  readonly address: string
  readonly label?: string
}

export const placeOf = ({ sheetName, address }: Cell): string => `${sheetName}!${address}`
export const isError = (value: CellValue): boolean => typeof value === 'object' && value !== null
export const isUnproven = (value: CellValue): boolean => typeof value === 'object' && value?.error === '#UNPROVEN!'

/** A cell's label, with its address under it. */
export function caption(cell: Cell): Child[] {
  return cell.label ? [cell.label, element('span', { className: 'place' }, placeOf(cell))] : [placeOf(cell)]
}
