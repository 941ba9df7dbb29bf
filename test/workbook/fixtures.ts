import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'

export const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main'
export const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
const DRAWING = 'http://schemas.openxmlformats.org/drawingml/2006'
const OFFICE_TYPE = 'application/vnd.openxmlformats-officedocument'

export type Files = Record<string, string | Uint8Array>

/** A value, or a formula with the result `v` that is stored for it and the attributes `f` of its element. */
export type FixtureCell = number | string | boolean | null | { formula: string; v?: number | string; f?: string }

/** A part and the relationship that leads to it. `kind` is the last word of a standard type, or a whole type. */
export interface FixturePart {
  name: string
  kind: string
  contentType: string
  content: string | Uint8Array
  /** Its relationships get the ids `rId1`, `rId2` and so on. */
  parts?: FixturePart[]
}

export interface FixtureSheet {
  rows?: FixtureCell[][]
  /** The markup of the rows, in place of `rows`. */
  data?: string
  /** Markup before and after `<sheetData>`. */
  before?: string
  after?: string
  parts?: FixturePart[]
}

export interface Fixture {
  sheets: Record<string, FixtureSheet | FixtureCell[][]>
  /** Markup before and after `<sheets>`. */
  before?: string
  after?: string
  /** The markup of shared strings that come before those of `rows`. */
  strings?: string[]
  /** What is inside `<styleSheet>`. */
  styles?: string
  /** These get the ids `rId1`, `rId2` and so on, before the sheets. */
  parts?: FixturePart[]
  contentType?: string
}

export const PLAIN_STYLES =
  '<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>' +
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
  '<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>'

const escape = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;')

/** A spreadsheet part such as a `table`, whose root element `root` has `attributes` and holds `content`. */
export function sheetPart(name: string, kind: string, root: string, content: string, attributes = ''): FixturePart {
  return {
    name,
    kind,
    contentType: `${OFFICE_TYPE}.spreadsheetml.${kind}+xml`,
    content: `<${root} xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}"${attributes && ` ${attributes}`}>${content}</${root}>`,
  }
}

function rowsMarkup(rows: FixtureCell[][], strings: string[]): string {
  const cellMarkup = (cell: FixtureCell, address: string) => {
    if (cell === null) return ''
    if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`
    if (typeof cell === 'boolean') return `<c r="${address}" t="b"><v>${Number(cell)}</v></c>`
    if (typeof cell === 'string') {
      return `<c r="${address}" t="s"><v>${strings.push(`<t xml:space="preserve">${escape(cell)}</t>`) - 1}</v></c>`
    }
    const formula = `<f${cell.f ? ` ${cell.f}` : ''}>${escape(cell.formula)}</f>`
    const result = cell.v === undefined ? '' : `<v>${escape(String(cell.v))}</v>`
    return `<c r="${address}"${typeof cell.v === 'string' ? ' t="str"' : ''}>${formula}${result}</c>`
  }
  const cells = (row: FixtureCell[], r: number) =>
    row.map((cell, c) => cellMarkup(cell, `${String.fromCharCode(65 + c)}${r}`)).join('')
  return rows.map((row, r) => `<row r="${r + 1}">${cells(row, r + 1)}</row>`).join('')
}

/** The parts of a workbook, for a test that changes them before it zips them. Sheets are `xl/worksheets/sheetN.xml`. */
export function fixtureFiles(fixture: Fixture): Files {
  const { before = '', after = '', styles = PLAIN_STYLES, parts = [] } = fixture
  const strings = [...(fixture.strings ?? [])]
  const sheets = Object.values(fixture.sheets).map((given, i) => {
    const sheet = Array.isArray(given) ? { rows: given } : given
    const data = sheet.data ?? rowsMarkup(sheet.rows ?? [], strings)
    const content = `${sheet.before ?? ''}<sheetData>${data}</sheetData>${sheet.after ?? ''}`
    return { ...sheetPart(`xl/worksheets/sheet${i + 1}.xml`, 'worksheet', 'worksheet', content), parts: sheet.parts }
  })
  const entries = Object.keys(fixture.sheets).map(
    (name, i) => `<sheet name="${escape(name)}" sheetId="${i + 1}" r:id="rId${parts.length + i + 1}"/>`,
  )
  const items = strings.map((item) => `<si>${item}</si>`).join('')
  const counts = `count="${strings.length}" uniqueCount="${strings.length}"`
  const workbook = {
    ...sheetPart(
      'xl/workbook.xml',
      'officeDocument',
      'workbook',
      `${before}<sheets>${entries.join('')}</sheets>${after}`,
    ),
    contentType: fixture.contentType ?? `${OFFICE_TYPE}.spreadsheetml.sheet.main+xml`,
    parts: [
      ...parts,
      ...sheets,
      sheetPart('xl/styles.xml', 'styles', 'styleSheet', styles),
      ...(items ? [sheetPart('xl/sharedStrings.xml', 'sharedStrings', 'sst', items, counts)] : []),
    ],
  }

  const files: Files = { '[Content_Types].xml': '' }
  const types = new Map<string, string>()
  const add = (source: string, targets: FixturePart[]) => {
    const folder = source.replace(/[^/]*$/, '')
    const list = targets.map(({ name, kind }, i) => {
      const target = name.startsWith(folder) ? name.slice(folder.length) : name.replace('xl/', '../')
      const type = kind.includes('/') ? kind : `${RELATIONSHIPS}/${kind}`
      return `<Relationship Id="rId${i + 1}" Type="${type}" Target="${target}"/>`
    })
    files[`${folder}_rels/${source.slice(folder.length)}.rels`] =
      `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${list.join('')}</Relationships>`
    for (const { name, content, contentType, parts } of targets) {
      files[name] = content
      types.set(name, `<Override PartName="/${name}" ContentType="${contentType}"/>`)
      if (parts?.length) add(name, parts)
    }
  }
  add('', [workbook])
  files['[Content_Types].xml'] =
    '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">' +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    `<Default Extension="xml" ContentType="application/xml"/>${[...types.values()].join('')}</Types>`
  return files
}

export function zipFiles(files: Files, level: 0 | 6 = 6): Uint8Array {
  const entries = Object.entries(files).map(([name, data]) => [name, typeof data === 'string' ? strToU8(data) : data])
  return zipSync(Object.fromEntries(entries), { level, mtime: '2020-06-15T12:00:00' })
}

export function xlsx(fixture: Fixture): Uint8Array {
  return zipFiles(fixtureFiles(fixture))
}

/** The text of every part of a file. */
export function partsOf(bytes: Uint8Array): Record<string, string> {
  return Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, data]) => [name, strFromU8(data)]))
}

/** The parts that only one of the files has, or whose bytes differ. */
export function differingParts(a: Uint8Array, b: Uint8Array): string[] {
  const [before, after] = [unzipSync(a), unzipSync(b)]
  const differs = (name: string) => !before[name] || !after[name] || Buffer.compare(before[name], after[name]) !== 0
  return Object.keys({ ...before, ...after })
    .filter(differs)
    .sort()
}

/** The `<c:val>` of a series, with its stored points. */
export function seriesValues(reference: string, points: number[]): string {
  const stored = points.map((point, i) => `<c:pt idx="${i}"><c:v>${point}</c:v></c:pt>`).join('')
  return (
    `<c:val><c:numRef><c:f>${reference}</c:f><c:numCache><c:formatCode>General</c:formatCode>` +
    `<c:ptCount val="${points.length}"/>${stored}</c:numCache></c:numRef></c:val>`
  )
}

/** A drawing with a bar chart of one series. The sheet needs `<drawing r:id="…"/>`. */
export function chartDrawing(series: string): FixturePart {
  const namespaces = `xmlns:c="${DRAWING}/chart" xmlns:a="${DRAWING}/main" xmlns:r="${RELATIONSHIPS}"`
  const corner = (name: string, column: number, row: number) =>
    `<${name}><col>${column}</col><colOff>0</colOff><row>${row}</row><rowOff>0</rowOff></${name}>`
  const axis = (name: string, id: number, other: number) =>
    `<c:${name}><c:axId val="${id}"/><c:scaling/><c:axPos val="${id === 1 ? 'b' : 'l'}"/><c:crossAx val="${other}"/></c:${name}>`
  const chart = {
    name: 'xl/charts/chart1.xml',
    kind: 'chart',
    contentType: `${OFFICE_TYPE}.drawingml.chart+xml`,
    content:
      `<c:chartSpace ${namespaces}><c:chart><c:plotArea><c:barChart><c:barDir val="col"/>` +
      `<c:ser><c:idx val="0"/><c:order val="0"/>${series}</c:ser><c:axId val="1"/><c:axId val="2"/></c:barChart>` +
      `${axis('catAx', 1, 2)}${axis('valAx', 2, 1)}</c:plotArea></c:chart></c:chartSpace>`,
  }
  return {
    name: 'xl/drawings/drawing1.xml',
    kind: 'drawing',
    contentType: `${OFFICE_TYPE}.drawing+xml`,
    content:
      `<wsDr xmlns="${DRAWING}/spreadsheetDrawing" ${namespaces}><twoCellAnchor>${corner('from', 6, 1)}${corner('to', 12, 14)}` +
      '<graphicFrame><nvGraphicFramePr><cNvPr id="2" name="Chart 1"/><cNvGraphicFramePr/></nvGraphicFramePr><xfrm/>' +
      `<a:graphic><a:graphicData uri="${DRAWING}/chart"><c:chart r:id="rId1"/></a:graphicData></a:graphic>` +
      '</graphicFrame><clientData/></twoCellAnchor></wsDr>',
    parts: [chart],
  }
}

/**
 * A pivot table at A1:A2 that sums the column Amount of `source`, the attributes of a `<worksheetSource>`.
 * `cache` goes first in the workbook's parts, `entry` after its sheets, and `table` in the parts of a sheet.
 */
export function pivotParts(source: string) {
  const cache = sheetPart(
    'xl/pivotCache/pivotCacheDefinition1.xml',
    'pivotCacheDefinition',
    'pivotCacheDefinition',
    `<cacheSource type="worksheet"><worksheetSource ${source}/></cacheSource>` +
      '<cacheFields count="1"><cacheField name="Amount" numFmtId="0"><sharedItems/></cacheField></cacheFields>',
    'saveData="0"',
  )
  const table = sheetPart(
    'xl/pivotTables/pivotTable1.xml',
    'pivotTable',
    'pivotTableDefinition',
    '<location ref="A1:A2" firstHeaderRow="1" firstDataRow="1" firstDataCol="0"/>' +
      '<pivotFields count="1"><pivotField dataField="1"/></pivotFields>' +
      '<dataFields count="1"><dataField name="Total" fld="0"/></dataFields>',
    'name="Totals" cacheId="1" dataCaption="Values"',
  )
  const entry = '<pivotCaches><pivotCache cacheId="1" r:id="rId1"/></pivotCaches>'
  return { cache, entry, table: { ...table, parts: [cache] } }
}

/** A table. The sheet needs `<tableParts count="1"><tablePart r:id="…"/></tableParts>`. */
export function tablePart(name: string, ref: string, columns: (string | [name: string, formula: string])[]) {
  const list = columns.map((column, i) => {
    const [title, formula] = typeof column === 'string' ? [column] : column
    const calculated = formula ? `<calculatedColumnFormula>${escape(formula)}</calculatedColumnFormula>` : ''
    return `<tableColumn id="${i + 1}" name="${escape(title)}">${calculated}</tableColumn>`
  })
  const content = `<autoFilter ref="${ref}"/><tableColumns count="${columns.length}">${list.join('')}</tableColumns>`
  const attributes = `id="1" name="${name}" displayName="${name}" ref="${ref}"`
  return sheetPart('xl/tables/table1.xml', 'table', 'table', content, attributes)
}

/** A link to an absent workbook whose sheet Data has `cells`, the markup of its rows. */
export function externalLinkPart(cells: string): FixturePart {
  const content =
    '<externalBook><sheetNames><sheetName val="Data"/></sheetNames>' +
    `<sheetDataSet><sheetData sheetId="0">${cells}</sheetData></sheetDataSet></externalBook>`
  return sheetPart('xl/externalLinks/externalLink1.xml', 'externalLink', 'externalLink', content)
}
