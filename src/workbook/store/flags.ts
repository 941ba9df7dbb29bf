/** What is known about a cell besides its content, as bits. */
export const Flag = {
  /** Its content was replaced, so nothing that the file says about that content holds. */
  Edited: 1,
  /** Its result has to be stored anew. */
  Recalculated: 2,
  /** Its formula was rewritten to follow cells, sheets or tables. */
  Reworded: 4,
  Restyled: 8,
  /** Its value comes from the array formula of another cell. */
  Spilled: 16,
  /** Its result is out of date. */
  Pending: 32,
  /** Its calculation has started and waits for other cells. */
  Waiting: 64,
  /** The calculator reproduced its stored result, or there was none to reproduce. */
  Trusted: 128,
  /** The calculator did not reproduce its stored result, so it is unproven until its formula is replaced. */
  Distrusted: 256,
  /** The file has more for it than its value: rich text, or a picture. */
  Rich: 512,
} as const

/** The cell is no longer as the file has it. */
export const UNSAVED = Flag.Edited | Flag.Recalculated | Flag.Reworded | Flag.Restyled
