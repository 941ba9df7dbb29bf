/**
 * CSV into a table, typed by the table's own columns, and a table out as CSV.
 *
 * @module sheetplan/csv
 */
export { exportCsv, type ExportCsvOptions } from './export-csv.js'
export { importCsv, type ImportCsvOptions } from './import-csv.js'
