import { SheetplanError } from '../../../grid/errors.js'
import type { Journal } from '../../store/journal.js'
import type { Allowance } from '../allowance.js'
import { damaged } from '../errors.js'
import { XML_DECLARATION } from '../xml/tree.js'
import { readZip } from '../zip/directory.js'
import { contentTypeOf, PACKAGE_RELATIONSHIPS, STRICT, TRANSITIONAL } from './namespaces.js'
import { Package } from './package.js'
import { CONTENT_TYPES, PACKAGE_ROOT, relationshipsPartOf } from './part-names.js'

export interface OpenedPackage {
  readonly parts: Package
  readonly workbookPart: string
}

const USUAL_WORKBOOK_PART = 'xl/workbook.xml'

/** Opens the zip and finds the workbook in it, or says what else the bytes are. */
export function openPackage(bytes: Uint8Array, journal: Journal, allowance: Allowance): OpenedPackage {
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b || (bytes[2] ?? 0) > 8) throw refusalOfOtherFile(bytes)
  const entries = readZip(bytes)
  if (entries.some(({ encrypted }) => encrypted)) throw encryptedFile()
  allowance.useBytes(entries.reduce((sum, { size }) => sum + size, 0))
  const parts = new Package(entries, journal, allowance)
  const main = parts.relationships(PACKAGE_ROOT).find(({ kind }) => kind === 'officeDocument')
  const workbookPart = main?.part ?? parts.find(USUAL_WORKBOOK_PART)
  if (workbookPart === undefined) throw main ? damaged('its workbook part is missing') : refusalOfOtherZip(parts)
  if (/\.bin$/i.test(workbookPart)) throw otherSpreadsheet('a binary .xlsb workbook')
  const root = parts.xml(workbookPart)
  if (root.localName === 'document') throw notAWorkbook('a Word document (.docx)')
  if (root.localName === 'presentation') throw notAWorkbook('a PowerPoint presentation (.pptx)')
  if (root.localName !== 'workbook') throw notAWorkbook(`an Office file that holds a ${root.localName}`)
  if (root.attributes.includes(STRICT.main)) parts.namespaces = STRICT
  parts.xml(CONTENT_TYPES)
  return { parts, workbookPart }
}

const blankParts = Object.entries({
  [CONTENT_TYPES]:
    '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">' +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    '<Default Extension="xml" ContentType="application/xml"/>' +
    `<Override PartName="/${USUAL_WORKBOOK_PART}" ContentType="${contentTypeOf('sheet.main')}"/></Types>`,
  [relationshipsPartOf(PACKAGE_ROOT)]:
    `<Relationships xmlns="${PACKAGE_RELATIONSHIPS}">` +
    `<Relationship Id="rId1" Type="${TRANSITIONAL.relationships}/officeDocument" Target="${USUAL_WORKBOOK_PART}"/>` +
    '</Relationships>',
  [USUAL_WORKBOOK_PART]:
    `<workbook xmlns="${TRANSITIONAL.main}" xmlns:r="${TRANSITIONAL.relationships}">` +
    '<workbookPr/><bookViews><workbookView/></bookViews><sheets/></workbook>',
})

export function blankPackage(journal: Journal, allowance: Allowance): OpenedPackage {
  const parts = new Package([], journal, allowance)
  for (const [name, text] of blankParts) parts.put(name, XML_DECLARATION + text)
  return { parts, workbookPart: USUAL_WORKBOOK_PART }
}

function notAWorkbook(what: string): SheetplanError {
  return new SheetplanError('not_a_workbook', `Expected an .xlsx or .xlsm workbook, but the file is ${what}.`)
}

function otherSpreadsheet(what: string): SheetplanError {
  return new SheetplanError(
    'unsupported_format',
    `The file is ${what}. Save it as .xlsx in a spreadsheet program first.`,
  )
}

function encryptedFile(): SheetplanError {
  return new SheetplanError(
    'encrypted_workbook',
    'The file is password-protected (encrypted). Save a copy without the password in a spreadsheet program first.',
  )
}

function refusalOfOtherZip(parts: Package): SheetplanError {
  if (parts.find('mimetype')) {
    const [type = ''] = parts.pieces('mimetype')
    if (type.includes('opendocument.spreadsheet')) return otherSpreadsheet('an OpenDocument spreadsheet (.ods)')
    if (type.includes('opendocument')) return notAWorkbook('an OpenDocument file other than a spreadsheet')
  }
  if (parts.find('xl/workbook.bin')) return otherSpreadsheet('a binary .xlsb workbook')
  if (parts.find('word/document.xml')) return notAWorkbook('a Word document (.docx)')
  if (parts.find('Index/Document.iwa')) return otherSpreadsheet('an Apple Numbers or iWork document')
  const inner = parts.names().find((name) => /\.xls[xm]$|\/xl\/workbook\.xml$/i.test(name))
  return notAWorkbook(inner ? `a zip archive that holds ${inner}` : 'a zip archive with no workbook in it')
}

function refusalOfOtherFile(bytes: Uint8Array): SheetplanError {
  if (bytes.length === 0) return notAWorkbook('empty (0 bytes)')
  const start = String.fromCharCode(...bytes.subarray(0, 2048))
  if (start.startsWith('\xd0\xcf\x11\xe0')) {
    if (hasStream(bytes, 'EncryptedPackage') || hasStream(bytes, 'EncryptionInfo')) return encryptedFile()
    if (hasStream(bytes, 'WordDocument') && !hasStream(bytes, 'Workbook')) return notAWorkbook('a Word document (.doc)')
    return otherSpreadsheet('an old binary .xls workbook (Excel 97-2003), or another Office file of that time')
  }
  if (start.startsWith('%PDF')) return notAWorkbook('a PDF document')
  if (start.startsWith('UEsDB')) return notAWorkbook('base64 text, which has to be decoded first')
  const text = /^(\xff\xfe|\xfe\xff)/.test(start)
    ? start.slice(2).replaceAll('\0', '')
    : start.replace(/^\xef\xbb\xbf/, '')
  // eslint-disable-next-line no-control-regex
  if (/[\0-\x08\x0e-\x19]/.test(text)) return notAWorkbook('binary data of an unknown kind')
  if (/<(!doctype html|html|table|body)\b/i.test(text)) return notAWorkbook('an HTML page')
  if (text.includes('urn:schemas-microsoft-com:office:spreadsheet'))
    return otherSpreadsheet('an Excel 2003 XML spreadsheet')
  if (/^\s*</.test(text)) return notAWorkbook('XML text')
  if (/^\s*(\{\s*"|\[\s*[[{])/.test(text)) return notAWorkbook('JSON text')
  return notAWorkbook('plain text, such as CSV')
}

/** Whether an Office file of the old kind names this stream, which it does in UTF-16. */
function hasStream(bytes: Uint8Array, name: string): boolean {
  const pattern = Array.from(name, (letter) => [letter.charCodeAt(0), 0]).flat()
  const first = name.charCodeAt(0)
  for (let at = bytes.indexOf(first); at >= 0; at = bytes.indexOf(first, at + 1)) {
    if (pattern.every((byte, i) => bytes[at + i] === byte)) return true
  }
  return false
}
