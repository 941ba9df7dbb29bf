import { fixtureFiles, PLAIN_STYLES, RELATIONSHIPS, sheetPart, zipFiles } from '../fixtures.js'
import { otherPart } from './rich-fixture.js'

const THREAD = '{11111111-2222-4333-8444-555555555555}'
const corner = (name: string, row: number) =>
  `<${name}><col>2</col><colOff>5</colOff><row>${row}</row><rowOff>5</rowOff></${name}>`

/** Three records on S. The first has rich text, a theme colour, a link, a thread, a picture, rules and a height. */
export function notedWorkbook() {
  const files = fixtureFiles({
    strings: ['<r><rPr><b/></rPr><t>ri</t></r><r><t>ch</t></r>', '<t>rich</t>', '<t>other</t>'],
    styles: PLAIN_STYLES.replace('<fonts count="1">', '<fonts count="2">')
      .replace('</fonts>', '<font><color theme="4"/></font></fonts>')
      .replace('<cellXfs count="1">', '<cellXfs count="2">')
      .replace('</cellXfs>', '<xf numFmtId="2" fontId="1" fillId="0" borderId="0" xfId="0"/></cellXfs>'),
    sheets: {
      S: {
        before: '<sheetPr codeName="Sheet1"/><sheetViews><sheetView tabSelected="1" workbookViewId="0"/></sheetViews>',
        data:
          '<row r="1" ht="30" customHeight="1"><c r="A1" t="s"><v>0</v></c><c r="B1" s="1"><v>1</v></c></row>' +
          '<row r="2" hidden="1"><c r="A2" t="s"><v>1</v></c><c r="B2"><v>2</v></c></row>' +
          '<row r="3"><c r="A3" t="s"><v>2</v></c><c r="B3"><v>3</v></c></row>',
        after:
          '<mergeCells count="1"><mergeCell ref="C1:D1"/></mergeCells>' +
          '<conditionalFormatting sqref="B1"><cfRule type="expression" priority="1"><formula>B1&gt;H1</formula></cfRule></conditionalFormatting>' +
          '<conditionalFormatting sqref="B1:B3"><cfRule type="top10" rank="1" priority="2"/></conditionalFormatting>' +
          '<dataValidations count="1"><dataValidation type="custom" sqref="A1:A2"><formula1>B1&gt;0</formula1></dataValidation></dataValidations>' +
          '<hyperlinks><hyperlink ref="A1" r:id="rId9"/></hyperlinks><drawing r:id="rId4"/><legacyDrawing r:id="rId1"/>',
        parts: [
          {
            name: 'xl/drawings/vmlDrawing1.vml',
            kind: 'vmlDrawing',
            contentType: 'application/vml',
            content:
              '<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" xmlns:x="urn:schemas-microsoft-com:office:excel">' +
              '<o:shapelayout><o:idmap data="1"/></o:shapelayout><v:shapetype id="_x0000_t202"/><v:shape id="_x0000_s1025" type="#_x0000_t202">' +
              '<x:ClientData ObjectType="Note"><x:Anchor>2, 15, 0, 10, 4, 15, 4, 4</x:Anchor><x:Row>0</x:Row><x:Column>1</x:Column></x:ClientData></v:shape></xml>',
          },
          sheetPart(
            'xl/comments1.xml',
            'comments',
            'comments',
            `<authors><author>tc=${THREAD}</author></authors><commentList><comment ref="B1" authorId="0"><text><t>Why?</t></text></comment></commentList>`,
          ),
          otherPart(
            'xl/threadedComments/thread1.xml',
            'threadedComment',
            `<ThreadedComments><threadedComment ref="B1" id="${THREAD}"/></ThreadedComments>`,
          ),
          {
            name: 'xl/drawings/drawing1.xml',
            kind: 'drawing',
            contentType: 'application/vnd.openxmlformats-officedocument.drawing+xml',
            content: `<wsDr><twoCellAnchor>${corner('from', 0)}${corner('to', 0)}<pic/></twoCellAnchor></wsDr>`,
          },
        ],
      },
      O: [['rich', 5]],
    },
  })
  const list = 'xl/worksheets/_rels/sheet1.xml.rels'
  const link = `<Relationship Id="rId9" Type="${RELATIONSHIPS}/hyperlink" Target="https://example.com/a" TargetMode="External"/>`
  return zipFiles({ ...files, [list]: String(files[list]).replace('</Relationships>', `${link}$&`) })
}
