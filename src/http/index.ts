/**
 * One model as an HTTP API, on web-standard requests and responses.
 *
 * @module sheetplan/http
 */
export type { WorkbookAuthorization } from './authorize.js'
export { createWorkbookHandler, type WorkbookHandler, type WorkbookHandlerOptions } from './handler.js'
export { memoryStore, type WorkbookSnapshot, type WorkbookStore } from '../stores/store.js'
export type { StoredWorkbookOptions } from '../stores/stored-workbook.js'
