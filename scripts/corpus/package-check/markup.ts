import { at, boxOf, everyTag, partKey, repeatsIn, type Parts, type Tag } from './parts.js'

const words = (text: string): string[] => text.trim().split(/\s+/)

/** The order of children that ECMA-376 prescribes. */
const sequences = new Map(
  Object.entries({
    worksheet: `sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection protectedRanges
      scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr conditionalFormatting
      dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks colBreaks customProperties
      cellWatches ignoredErrors smartTags drawing legacyDrawing legacyDrawingHF drawingHF picture oleObjects controls
      webPublishItems tableParts extLst`,
    workbook: `fileVersion fileSharing workbookPr workbookProtection bookViews sheets functionGroups externalReferences
      definedNames calcPr oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes webPublishing
      fileRecoveryPr webPublishObjects extLst`,
    styleSheet: 'numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst',
    xf: 'alignment protection extLst',
    sheetView: 'pane selection pivotSelection extLst',
    table: 'autoFilter sortState tableColumns tableStyleInfo extLst',
    tableColumn: 'calculatedColumnFormula totalsRowFormula xmlColumnPr extLst',
    dataValidation: 'formula1 formula2 sqref',
    c: 'f v is extLst',
  }).map(([name, order]) => [name, words(order)]),
)

const counted = new Set(
  words(`mergeCells dataValidations tableParts tableColumns rowBreaks colBreaks numFmts fonts fills borders cellXfs
    cellStyleXfs cellStyles dxfs queryTableFields cellMetadata futureMetadata metadataTypes scenario dataRefs`),
)

const neverEmpty = new Set(
  words(`sheets cols mergeCells dataValidations hyperlinks conditionalFormatting conditionalFormattings tableColumns
    ignoredErrors protectedRanges sparklines sparklineGroups pivotCaches cellWatches scenarios scenario sheetViews
    calcChain controls oleObjects slicerCaches slicerList volTypes tp`),
)

const hasRanges = new Set(
  words(`mergeCell hyperlink autoFilter sortState sortCondition table comment threadedComment location worksheetSource
    conditionalFormatting dataValidation selection ignoredError protectedRange dimension f`),
)

/** Checks what holds for every part: its XML, its content type and its relationships. */
export function checkMarkup(parts: Parts): void {
  checkContentTypes(parts)
  checkRelationships(parts)
  for (const part of parts.bytes.keys()) {
    if (!/\.(xml|rels|vml)$/.test(part) || part.startsWith('customxml/')) continue
    const ids = new Set(parts.links(part).map(({ id }) => id))
    for (const tag of everyTag(parts.xml(part))) {
      const id = tag.attributes['r:id'] ?? tag.attributes['r:embed']
      if (id && !ids.has(id)) parts.report(part, 'uses a missing relationship', id)
      checkTag(tag, (rule, detail) => parts.report(part, rule, detail))
    }
  }
}

function checkTag(tag: Tag, report: (rule: string, detail?: string) => void): void {
  const { name, attributes, children } = tag
  const order = sequences.get(name)
  const ranks = order ? children.map((child) => order.indexOf(child.name)).filter((rank) => rank >= 0) : []
  if (ranks.some((rank, i) => rank < (ranks[i - 1] ?? 0))) report(`has <${name}> out of order`)
  if (counted.has(name) && Number(attributes.count ?? children.length) !== children.length) {
    report(`miscounts <${name}>`, `${attributes.count} for ${children.length}`)
  }
  if (neverEmpty.has(name) && children.length === 0) report(`has an empty <${name}>`)
  const ranges = hasRanges.has(name) ? (attributes.ref ?? attributes.sqref) : undefined
  if (ranges !== undefined && !words(ranges).every(boxOf)) report(`has a bad range in <${name}>`, ranges)
  for (const axis of name === 'twoCellAnchor' || name === 'anchor' ? ['row', 'col'] : []) {
    const [from = 0, to = 0] = ['from', 'to'].map((end) => Number(at(tag, end, axis)[0]?.text ?? 0))
    if (!(from >= 0 && from <= to)) report('has an anchor that ends before it starts', `${axis} ${from} to ${to}`)
  }
}

function checkContentTypes(parts: Parts): void {
  const list = '[content_types].xml'
  const types = parts.xml(list)
  const overrides = at(types, 'Override').map(({ attributes }) => partKey(attributes.PartName ?? ''))
  const defaults = at(types, 'Default').map(({ attributes }) => attributes.Extension?.toLowerCase())
  for (const repeat of repeatsIn([...overrides, ...defaults])) parts.report(list, 'repeats an entry', repeat)
  for (const part of overrides) if (!parts.bytes.has(part)) parts.report(list, 'lists a missing part', part)
  for (const part of parts.bytes.keys()) {
    const needsOwn = /^(worksheet|table|sst|styleSheet|metadata|calcChain)$/.test(
      part.endsWith('.xml') ? (parts.xml(part)?.name ?? '') : '',
    )
    const typed = overrides.includes(part) || (!needsOwn && defaults.includes(part.split('.').at(-1)))
    if (!typed && part !== list) parts.report(part, 'has no content type')
  }
}

function checkRelationships(parts: Parts): void {
  const reached = new Set(['', '[content_types].xml'])
  for (const part of reached) {
    const links = parts.links(part)
    for (const id of repeatsIn(links.map((link) => link.id))) parts.report(part, 'repeats a relationship id', id)
    for (const link of links) {
      if (link.part === undefined) continue
      if (parts.bytes.has(link.part)) reached.add(link.part)
      else parts.report(part, 'links to a missing part', link.part)
    }
  }
  for (const part of parts.bytes.keys()) {
    if (!reached.has(part.replace(/_rels\/([^/]*)\.rels$/, '$1'))) parts.report(part, 'is used by no other part')
  }
}
