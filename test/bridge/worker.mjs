import { parentPort, workerData } from 'node:worker_threads'
import { exposeAdapter } from 'sheetplan/adapter'
import { openWorkbook } from 'sheetplan/workbook'

exposeAdapter((await openWorkbook(workerData)).adapter, parentPort)
