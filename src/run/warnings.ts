/** Something that a run did not fail on, but that its caller should know. */
export interface WorkbookWarning {
  /** A stable identifier, such as `unproven` or `pivot_needs_refresh`. */
  readonly code: string
  /** What happened, and to which cell or object. */
  readonly message: string
  /** The sheet concerned, if it is one sheet. */
  readonly sheetName?: string
  /** The cell or range concerned, such as `B2` or `B2:B40`. */
  readonly address?: string
}
