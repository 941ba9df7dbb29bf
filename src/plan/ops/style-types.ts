/** A cell's background. */
export interface CellFill {
  /** A colour such as `#ffcc00`. */
  readonly backgroundColor?: string
}

/** A cell's font. */
export interface CellFont {
  /** The typeface, such as `Calibri`. */
  readonly family?: string
  /** The size in points. */
  readonly size?: number
  /** Whether it is bold. */
  readonly bold?: boolean
  /** Whether it is italic. */
  readonly italic?: boolean
  /** Whether it is underlined. */
  readonly underline?: boolean
  /** A colour such as `#ff0000`. */
  readonly color?: string
}

/** How content sits in its cell. */
export interface CellAlignment {
  /** Across the cell. */
  readonly horizontal?:
    'general' | 'left' | 'center' | 'right' | 'fill' | 'justify' | 'centerContinuous' | 'distributed'
  /** Down the cell. */
  readonly vertical?: 'top' | 'middle' | 'bottom' | 'justify' | 'distributed'
  /** Whether long text wraps. */
  readonly wrap?: boolean
  /** Steps of indentation. */
  readonly indent?: number
  /** Whether text shrinks to fit the cell. */
  readonly shrinkToFit?: boolean
  /** 0 by context, 1 left to right, 2 right to left. */
  readonly readingOrder?: number
  /** Rotation in degrees. */
  readonly textRotation?: number
  /** Whether the last line of justified text is spread too. */
  readonly justifyLastLine?: boolean
}

/** One edge of a cell. */
export interface CellBorder {
  /** The kind of line. */
  readonly style?: 'solid' | 'dashed' | 'dotted' | 'double'
  /** Its thickness. */
  readonly weight?: 'thin' | 'medium' | 'thick'
  /** A colour such as `#000000`. */
  readonly color?: string
}

/** The edges of a cell. */
export interface CellBorders {
  /** The top edge. */
  readonly top?: CellBorder
  /** The right edge. */
  readonly right?: CellBorder
  /** The bottom edge. */
  readonly bottom?: CellBorder
  /** The left edge. */
  readonly left?: CellBorder
}

/** What a protected sheet does with a cell. */
export interface CellProtection {
  /** Whether the cell cannot be edited. */
  readonly locked?: boolean
  /** Whether its formula is hidden. */
  readonly hidden?: boolean
}

/** The whole look of a cell, apart from its number format. */
export interface CellStyle {
  /** The background. */
  readonly fill?: CellFill
  /** The font. */
  readonly font?: CellFont
  /** The alignment. */
  readonly alignment?: CellAlignment
  /** The edges. */
  readonly borders?: CellBorders
  /** Locking and hiding. */
  readonly protection?: CellProtection
}

type Patch<T> = T extends object ? { readonly [K in keyof T]?: Patch<T[K]> | null } : T

/** A change to a style. A member that is left out stays as it is, and `null` removes it. */
export type CellStylePatch = Patch<Omit<CellStyle, 'protection'>>
