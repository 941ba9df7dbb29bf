/** Excel offers to repair a file whose elements are out of these orders. */
const orders: Readonly<Record<string, string>> = {
  workbook: `fileVersion fileSharing workbookPr absPath revisionPtr workbookProtection bookViews sheets functionGroups
    externalReferences definedNames calcPr oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes
    webPublishing fileRecoveryPr webPublishObjects extLst`,
  worksheet: `sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection protectedRanges
    scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr conditionalFormatting
    dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks colBreaks customProperties
    cellWatches ignoredErrors smartTags drawing legacyDrawing legacyDrawingHF drawingHF picture oleObjects controls
    webPublishItems tableParts extLst`,
  sheetView: 'pane selection pivotSelection extLst',
  autoFilter: 'filterColumn sortState extLst',
  dataValidation: 'formula1 formula2',
  table: 'autoFilter sortState tableColumns tableStyleInfo extLst',
  tableColumn: 'calculatedColumnFormula totalsRowFormula xmlColumnPr extLst',
  styleSheet: 'numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst',
  xf: 'alignment protection extLst',
  font: 'b i strike condense extend outline shadow u vertAlign sz color name family charset scheme',
  border: 'start left end right top bottom diagonal vertical horizontal',
  metadata: 'metadataTypes metadataStrings mdxMetadata futureMetadata cellMetadata valueMetadata extLst',
  numCache: 'formatCode ptCount pt extLst',
  strCache: 'ptCount pt extLst',
}

const ranks = new Map(
  Object.entries(orders).map(([parent, names]) => [parent, new Map(names.split(/\s+/).map((name, i) => [name, i]))]),
)

/** The place of each child among those of an element, if their order matters. */
export function childRanks(parent: string): ReadonlyMap<string, number> | undefined {
  return ranks.get(parent)
}
