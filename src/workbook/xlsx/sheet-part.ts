import type { XmlElement } from './xml/element.js'

/** Where a sheet is in the file. */
export interface SheetPart {
  /** Undefined for a sheet that the workbook lists without a part, as it does old macro modules. */
  readonly name: string | undefined
  /** Its `<sheet>` in the workbook's part. */
  readonly entry: XmlElement
  /** The file has its rows in ascending order, and each cell in the row that its address names. */
  readonly inOrder: boolean
}
