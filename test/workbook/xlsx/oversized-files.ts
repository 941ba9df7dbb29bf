// Run by refusals.test.ts in a process with a small heap. Prints the code with which each file is refused.
import { constants, deflateRawSync } from 'node:zlib'
import { XlsxDocument } from '../../../src/workbook/xlsx/document.js'
import { readZip, writeZip } from '../../../src/workbook/xlsx/zip/directory.js'
import { xlsx } from '../fixtures.js'

const MEGABYTE = 2 ** 20
const block = (text: string) => deflateRawSync(text, { finishFlush: constants.Z_FULL_FLUSH })

function withSheet(head: string, unit: string, megabytes: number, tail: string, declared = megabytes * MEGABYTE + 999) {
  const filler = block(unit.repeat(MEGABYTE / unit.length))
  const data = [block(head), ...Array<Buffer>(megabytes).fill(filler), deflateRawSync(tail)]
  const entries = readZip(xlsx({ sheets: { Sheet1: [] } }))
  return writeZip(
    entries.map((entry) => (entry.name.endsWith('sheet1.xml') ? { ...entry, data, size: declared, crc: 0 } : entry)),
  )
}

for (const bytes of [
  withSheet('<worksheet><sheetData>', ' ', 2000, '</sheetData></worksheet>'),
  withSheet('<worksheet><sheetData>', ' ', 2000, '</sheetData></worksheet>', 1000),
  withSheet('<worksheet><sheetData><row><c t="str"><v>', 'a', 900, '</v></c></row></sheetData></worksheet>'),
  withSheet('<worksheet><sheetData/>', '<a/>', 20, '</worksheet>'),
  withSheet('<worksheet>', '<ab>', 900, ''),
]) {
  try {
    XlsxDocument.read(bytes)
    console.log('opened')
  } catch (error) {
    console.log((error as { code?: string }).code)
  }
}
