/**
 * What-if questions on any adapter. Each takes one turn, and leaves the workbook as it was.
 *
 * @module sheetplan/analysis
 */
export { evaluate, type WorkbookEvaluation, type WorkbookOutputs, type WorkbookTrialOptions } from '../run/trials.js'
export { goalSeek, type GoalSeekRequest, type GoalSeekResult } from './goal-seek.js'
export { sweep, type SweepRequest, type SweepRow } from './sweep.js'
