// Writes loan.xlsx. Its stored results come from the arithmetic below, so Sheetplan has something to be tested against.
import { writeFile } from 'node:fs/promises'
import { strToU8, zipSync } from 'fflate'

const [principal, rate, years] = [320_000, 0.06, 30]
const growth = 1 + rate / 12
const payment = (principal * (growth - 1)) / (1 - growth ** (-12 * years))

const OOXML = 'http://schemas.openxmlformats.org'
const MAIN = `xmlns="${OOXML}/spreadsheetml/2006/main"`
const RELATIONSHIPS = `${OOXML}/officeDocument/2006/relationships`
const DRAWING = `${OOXML}/drawingml/2006`
const Style = { plain: 0, title: 1, money: 2, moneyInput: 3, percentInput: 4, input: 5, header: 6 } as const

const text = (at: string, value: string, style: number = Style.plain): string =>
  `<c r="${at}" s="${style}" t="inlineStr"><is><t>${value}</t></is></c>`
const number = (at: string, value: number, style: number, formula = ''): string =>
  `<c r="${at}" s="${style}">${formula && `<f>${formula}</f>`}<v>${value}</v></c>`
const row = (index: number, ...cells: string[]): string => `<row r="${index}">${cells.join('')}</row>`

const FIRST_YEAR_ROW = 11
const balances: number[] = []
const schedule = Array.from({ length: years }, (_, year) => {
  const at = FIRST_YEAR_ROW + year
  const opening = balances.at(-1) ?? principal
  const closing = Math.round((opening * growth ** 12 - (payment * (growth ** 12 - 1)) / (growth - 1)) * 100) / 100
  balances.push(Math.max(0, closing))
  return row(
    at,
    number(`A${at}`, year + 1, Style.plain),
    number(`B${at}`, opening, Style.money, year === 0 ? 'B3' : `D${at - 1}`),
    number(`C${at}`, 12 * payment - opening + Math.max(0, closing), Style.money, `12*Payment-B${at}+D${at}`),
    number(`D${at}`, Math.max(0, closing), Style.money, `MAX(0,ROUND(-FV($B$4/12,12,-Payment,B${at}),2))`),
  )
})

const sheet = `<worksheet ${MAIN} xmlns:r="${RELATIONSHIPS}"><dimension ref="A1:D${FIRST_YEAR_ROW + years - 1}"/>
<cols><col min="1" max="4" width="18" customWidth="1"/></cols><sheetData>${[
  row(1, text('A1', 'Home loan', Style.title)),
  row(3, text('A3', 'Principal'), number('B3', principal, Style.moneyInput)),
  row(4, text('A4', 'Interest rate'), number('B4', rate, Style.percentInput)),
  row(5, text('A5', 'Term in years'), number('B5', years, Style.input)),
  row(7, text('A7', 'Monthly payment'), number('B7', payment, Style.money, '-PMT(B4/12,B5*12,B3)')),
  row(8, text('A8', 'Total interest'), number('B8', payment * years * 12 - principal, Style.money, 'Payment*B5*12-B3')),
  row(
    10,
    ...['Year', 'Opening balance', 'Interest', 'Closing balance'].map((h, i) =>
      text(`${'ABCD'.charAt(i)}10`, h, Style.header),
    ),
  ),
  ...schedule,
].join('')}</sheetData><pageSetup orientation="landscape"/><drawing r:id="rId1"/></worksheet>`

const xf = (format: number, font: number, fill = 0): string =>
  `<xf numFmtId="${format}" fontId="${font}" fillId="${fill}" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1"/>`
const font = (size: number, before = '', color = 'FF000000'): string =>
  `<font>${before}<sz val="${size}"/><color rgb="${color}"/><name val="Calibri"/></font>`
const styles = `<styleSheet ${MAIN}>
<fonts count="4">${font(11)}${font(16, '<b/>')}${font(11, '', 'FF0000FF')}${font(11, '<b/>')}</fonts>
<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>
<fill><patternFill patternType="solid"><fgColor rgb="FFE2E8F0"/></patternFill></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="7">${xf(0, 0)}${xf(0, 1)}${xf(4, 0)}${xf(4, 2)}${xf(10, 2)}${xf(0, 2)}${xf(0, 3, 2)}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`

const series = (column: string, values: readonly number[]): string =>
  `<c:numRef><c:f>Loan!$${column}$${FIRST_YEAR_ROW}:$${column}$${FIRST_YEAR_ROW + years - 1}</c:f><c:numCache>` +
  `<c:formatCode>General</c:formatCode><c:ptCount val="${years}"/>` +
  `${values.map((value, i) => `<c:pt idx="${i}"><c:v>${value}</c:v></c:pt>`).join('')}</c:numCache></c:numRef>`
const axis = (kind: string, id: number, side: string): string =>
  `<c:${kind}><c:axId val="${id}"/><c:scaling/><c:delete val="0"/><c:axPos val="${side}"/><c:crossAx val="${3 - id}"/></c:${kind}>`
const chart = `<c:chartSpace xmlns:c="${DRAWING}/chart" xmlns:a="${DRAWING}/main"><c:chart>
<c:title><c:tx><c:rich><a:bodyPr/><a:p><a:r><a:t>Balance by year</a:t></a:r></a:p></c:rich></c:tx><c:overlay val="0"/></c:title>
<c:plotArea><c:barChart><c:barDir val="col"/><c:grouping val="clustered"/><c:varyColors val="0"/>
<c:ser><c:idx val="0"/><c:order val="0"/><c:spPr><a:solidFill><a:srgbClr val="2563EB"/></a:solidFill></c:spPr>
<c:cat>${series(
  'A',
  balances.map((_, year) => year + 1),
)}</c:cat><c:val>${series('D', balances)}</c:val></c:ser>
<c:axId val="1"/><c:axId val="2"/></c:barChart>${axis('catAx', 1, 'b')}${axis('valAx', 2, 'l')}</c:plotArea></c:chart></c:chartSpace>`

const corner = (tag: string, column: number, line: number): string =>
  `<${tag}><col>${column}</col><colOff>0</colOff><row>${line}</row><rowOff>0</rowOff></${tag}>`
const drawing = `<wsDr xmlns="${DRAWING}/spreadsheetDrawing" xmlns:a="${DRAWING}/main"><twoCellAnchor>
${corner('from', 5, 2)}${corner('to', 12, 20)}<graphicFrame><nvGraphicFramePr><cNvPr id="2" name="Balance by year"/>
<cNvGraphicFramePr/></nvGraphicFramePr><xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xfrm><a:graphic>
<a:graphicData uri="${DRAWING}/chart"><c:chart xmlns:c="${DRAWING}/chart" xmlns:r="${RELATIONSHIPS}" r:id="rId1"/>
</a:graphicData></a:graphic></graphicFrame><clientData/></twoCellAnchor></wsDr>`

const links = (...targets: [type: string, target: string][]): string =>
  `<Relationships xmlns="${OOXML}/package/2006/relationships">${targets
    .map(([type, target], i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`)
    .join('')}</Relationships>`
const override = (part: string, type: string): string =>
  `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.${type}+xml"/>`

const parts = {
  '[Content_Types].xml': `<Types xmlns="${OOXML}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
${override('workbook', 'spreadsheetml.sheet.main')}${override('worksheets/sheet1', 'spreadsheetml.worksheet')}
${override('styles', 'spreadsheetml.styles')}${override('drawings/drawing1', 'drawing')}
${override('charts/chart1', 'drawingml.chart')}</Types>`,
  '_rels/.rels': links(['officeDocument', 'xl/workbook.xml']),
  'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><sheets><sheet name="Loan" sheetId="1" r:id="rId1"/></sheets>
<definedNames><definedName name="Payment">Loan!$B$7</definedName></definedNames></workbook>`,
  'xl/_rels/workbook.xml.rels': links(['worksheet', 'worksheets/sheet1.xml'], ['styles', 'styles.xml']),
  'xl/worksheets/sheet1.xml': sheet,
  'xl/worksheets/_rels/sheet1.xml.rels': links(['drawing', '../drawings/drawing1.xml']),
  'xl/styles.xml': styles,
  'xl/drawings/drawing1.xml': drawing,
  'xl/drawings/_rels/drawing1.xml.rels': links(['chart', '../charts/chart1.xml']),
  'xl/charts/chart1.xml': chart,
}
const entries = Object.entries(parts).map(([name, xml]): [string, Uint8Array] => [
  name,
  strToU8(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml.replaceAll('\n', '')}`),
])
await writeFile(
  new URL('loan.xlsx', import.meta.url),
  zipSync(Object.fromEntries(entries), { mtime: '2026-01-01T12:00' }),
)
