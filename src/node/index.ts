/**
 * What needs Node's file system.
 *
 * @module sheetplan/node
 */
export { fileStore, type FileStoreOptions } from './file-store.js'
