/**
 * The embedded workbook: opens, calculates and saves .xlsx files.
 * @module sheetplan/workbook
 */
export type { WorkbookAudit, WorkbookAuditMismatch } from './calc/audit.js'
export { embeddedCapabilities } from './capabilities.js'
export { createWorkbook } from './create.js'
export { openWorkbook } from './open.js'
export type { OpenWorkbookOptions, WorkbookOptions } from './options.js'
export type { WorkbookData, WorkbookTableData } from './workbook-data.js'
export type { Workbook } from './workbook.js'
export type { WorkbookRecordsOptions } from '../adapter/records.js'
