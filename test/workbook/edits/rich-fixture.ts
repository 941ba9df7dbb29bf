import { chartDrawing, MAIN, pivotParts, RELATIONSHIPS, seriesValues, sheetPart, tablePart, xlsx } from '../fixtures.js'
import type { FixturePart } from '../fixtures.js'

const MICROSOFT = 'http://schemas.microsoft.com/office'
const EXTENSION = `xmlns:x14="${MICROSOFT}/spreadsheetml/2009/9/main" xmlns:xm="${MICROSOFT}/excel/2006/main"`
export const extension = (content: string) => `<ext uri="{0}" ${EXTENSION}>${content}</ext>`

export const otherPart = (name: string, kind: string, content: string): FixturePart => ({
  name,
  kind: `${MICROSOFT}/2007/relationships/${kind}`,
  contentType: `application/vnd.ms-excel.${kind}+xml`,
  content,
})

const shape = (type: string, anchor: string, rest: string) =>
  `<v:shape><x:ClientData ObjectType="${type}"><x:Anchor>${anchor}</x:Anchor>${rest}</x:ClientData></v:shape>`
const corner = (name: string, column: number, row: number) =>
  `<${name}><col>${column}</col><colOff>5</colOff><row>${row}</row><rowOff>5</rowOff></${name}>`

/** The sheet S has one of everything that has a place; Other and Pivot read from it. */
export function richWorkbook() {
  const pivot = pivotParts('ref="B1:B4" sheet="S"')
  const drawing = chartDrawing(seriesValues('S!$B$2:$B$4', [1, 2, 3]))
  drawing.parts!.push(
    otherPart('xl/charts/chartEx1.xml', 'chartEx', '<chartSpace><numDim><f>S!$B$2:$B$4</f></numDim></chartSpace>'),
  )
  const legacy =
    '<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:x="urn:schemas-microsoft-com:office:excel">' +
    shape('Note', '2, 15, 1, 10, 4, 15, 5, 4', '<x:Row>2</x:Row><x:Column>1</x:Column>') +
    shape('Checkbox', '4, 5, 6, 5, 5, 5, 7, 5', '<x:FmlaLink>$B$4</x:FmlaLink>') +
    '</xml>'
  const doubled = (row: number) => ({
    formula: row === 2 ? 'B2*2' : '',
    v: (row - 1) * 2,
    f: `t="shared" si="0"${row === 2 ? ' ref="C2:C4"' : ''}`,
  })
  return xlsx({
    parts: [pivot.cache],
    before: '<bookViews><workbookView activeTab="2"/></bookViews>',
    after:
      '<definedNames><definedName name="Amounts">S!$B$2:$B$4</definedName>' +
      '<definedName name="_xlnm.Print_Titles" localSheetId="0">S!$1:$1</definedName>' +
      `<definedName name="_xlnm.Print_Area" localSheetId="1">Other!$A$1:$B$4</definedName></definedNames>${pivot.entry}`,
    sheets: {
      S: {
        before:
          '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>' +
          '<selection pane="bottomLeft" activeCell="B3" sqref="B3"/></sheetView></sheetViews>' +
          '<cols><col min="2" max="3" width="20" customWidth="1"/></cols>',
        rows: [
          ['Item', 'Amount', 'Double'],
          ['a', 1, doubled(2)],
          ['b', 2, doubled(3)],
          ['c', 3, doubled(4)],
          [],
          ['Title', null, { formula: 'SUM(C2:C4)', v: 12 }],
        ],
        after:
          '<protectedRanges><protectedRange sqref="B2:B4" name="Inputs"/></protectedRanges>' +
          '<autoFilter ref="A1:C4"><filterColumn colId="1"><top10 val="3"/></filterColumn>' +
          '<sortState ref="A2:C4"><sortCondition ref="B2:B4"/></sortState></autoFilter>' +
          '<mergeCells count="1"><mergeCell ref="A6:B6"/></mergeCells>' +
          '<conditionalFormatting sqref="B2:B4"><cfRule type="expression" priority="1"><formula>B2&gt;$C$6</formula></cfRule></conditionalFormatting>' +
          '<dataValidations count="1"><dataValidation type="list" sqref="A2"><formula1>$A$3:$A$4</formula1></dataValidation></dataValidations>' +
          '<hyperlinks><hyperlink ref="A3" location="S!C6"/></hyperlinks>' +
          '<rowBreaks count="1" manualBreakCount="1"><brk id="3" max="16383" man="1"/></rowBreaks>' +
          '<ignoredErrors><ignoredError sqref="C3" formula="1"/></ignoredErrors><drawing r:id="rId1"/><legacyDrawing r:id="rId2"/>' +
          `<controls><control shapeId="1026" r:id="rId5"><controlPr><anchor moveWithCells="1">${corner('from', 4, 6)}${corner('to', 5, 7)}</anchor></controlPr></control></controls>` +
          `<extLst>${extension('<x14:sparklineGroups><x14:sparklineGroup><x14:sparklines><x14:sparkline><xm:f>S!B2:B4</xm:f><xm:sqref>D3</xm:sqref></x14:sparkline></x14:sparklines></x14:sparklineGroup></x14:sparklineGroups>')}</extLst>`,
        parts: [
          drawing,
          { name: 'xl/drawings/vmlDrawing1.vml', kind: 'vmlDrawing', contentType: 'application/vml', content: legacy },
          sheetPart(
            'xl/comments1.xml',
            'comments',
            'comments',
            '<commentList><comment ref="B3" authorId="0"/></commentList>',
          ),
          otherPart(
            'xl/threadedComments/thread1.xml',
            'threadedComment',
            '<ThreadedComments><threadedComment ref="B3"/></ThreadedComments>',
          ),
          otherPart(
            'xl/ctrlProps/ctrlProp1.xml',
            'ctrlProp',
            `<formControlPr xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}" fmlaLink="$B$4"/>`,
          ),
        ],
      },
      Other: {
        rows: [
          ['Qty', 'Cost', null, { formula: 'SUM(Amounts)&" in S!"', v: '6 in S!' }],
          [1, { formula: 'T[[#This Row],[Qty]]*S!$B$3', v: 2 }, null, { formula: 'S!B4', v: 3 }],
          [2, { formula: 'T[[#This Row],[Qty]]*S!$B$3', v: 4 }, null, { formula: 'SUM(T[Cost])', v: 6 }],
        ],
        after:
          '<tableParts count="1"><tablePart r:id="rId1"/></tableParts><extLst>' +
          extension(
            '<x14:dataValidations count="1"><x14:dataValidation type="list"><x14:formula1><xm:f>S!$A$2:$A$4</xm:f></x14:formula1><xm:sqref>F1:F5</xm:sqref></x14:dataValidation></x14:dataValidations>',
          ) +
          '</extLst>',
        parts: [tablePart('T', 'A1:B3', ['Qty', ['Cost', 'T[[#This Row],[Qty]]*S!$B$3']])],
      },
      Pivot: { rows: [['Total'], [6]], parts: [pivot.table] },
    },
  })
}
