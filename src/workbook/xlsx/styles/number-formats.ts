import { SheetplanError } from '../../../grid/errors.js'
import type { Journal } from '../../store/journal.js'
import type { XmlElement } from '../xml/element.js'
import { decodeXstring, encodeXstringAttribute } from '../xml/escape.js'

/** The formats that the standard gives a number, so that files do not spell them out. */
const standardFormats: Readonly<Record<number, string>> = {
  1: '0',
  2: '0.00',
  3: '#,##0',
  4: '#,##0.00',
  9: '0%',
  10: '0.00%',
  11: '0.00E+00',
  12: '# ?/?',
  13: '# ??/??',
  14: 'mm-dd-yy',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
  22: 'm/d/yy h:mm',
  37: '#,##0 ;(#,##0)',
  38: '#,##0 ;[Red](#,##0)',
  39: '#,##0.00;(#,##0.00)',
  40: '#,##0.00;[Red](#,##0.00)',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mmss.0',
  48: '##0.0E+0',
  49: '@',
}

/** These differ by country. They are read as in the United States, and never chosen for a code. */
const localFormats: Readonly<Record<number, string>> = {
  5: '"$"#,##0_);("$"#,##0)',
  6: '"$"#,##0_);[Red]("$"#,##0)',
  7: '"$"#,##0.00_);("$"#,##0.00)',
  8: '"$"#,##0.00_);[Red]("$"#,##0.00)',
  41: '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)',
  42: '_("$"* #,##0_);_("$"* (#,##0);_("$"* "-"_);_(@_)',
  43: '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)',
  44: '_("$"* #,##0.00_);_("$"* (#,##0.00);_("$"* "-"??_);_(@_)',
}

const FIRST_CUSTOM_ID = 164

export function isGeneral(code: string): boolean {
  return /^(general)?$/i.test(code.trim())
}

const LONGEST_CODE = 255

/** What would keep Excel from reading a format. */
function faultOf(code: string): string | undefined {
  if (code.length > LONGEST_CODE) return `has more than ${LONGEST_CODE} characters`
  const bare = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/gs, '')
  if (/["[]/.test(bare)) return 'has a quote or a bracket that is not closed'
  return bare.split(';').length > 4 ? 'has more than four sections' : undefined
}

/** The number formats of a style sheet, by id. */
export class NumberFormats {
  private readonly codes = new Map<number, string>()
  private readonly ids = new Map<string, number>()
  private nextId = FIRST_CUSTOM_ID

  constructor(
    private readonly styleSheet: XmlElement,
    private readonly journal: Journal,
  ) {
    for (const [id, code] of Object.entries(standardFormats)) this.codes.set(Number(id), code)
    for (const element of styleSheet.child('numFmts')?.children('numFmt') ?? []) {
      this.codes.set(element.number('numFmtId') ?? -1, decodeXstring(element.get('formatCode') ?? ''))
    }
    for (const [id, code] of this.codes) if (!this.ids.has(code)) this.ids.set(code, id)
    // Conditional formats number theirs from the same range.
    for (const element of styleSheet.descendants('numFmt')) {
      this.nextId = Math.max(this.nextId, (element.number('numFmtId') ?? 0) + 1)
    }
  }

  /** Null for General. */
  codeOf(id: number): string | null {
    const isAsianDate = (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
    const code = this.codes.get(id) ?? localFormats[id] ?? (isAsianDate ? 'yyyy/m/d' : '')
    return isGeneral(code) ? null : code
  }

  /** Adds the format if it is new. */
  idOf(code: string | null): number {
    const known = code === null ? 0 : this.ids.get(code)
    if (code === null || known !== undefined) return known ?? 0
    const fault = faultOf(code)
    if (fault) throw new SheetplanError('edit_refused', `The number format ${JSON.stringify(code)} ${fault}.`)
    const id = this.nextId
    const list = this.styleSheet.ensure('numFmts')
    list.add('numFmt', { numFmtId: id, formatCode: encodeXstringAttribute(code) })
    list.set('count', list.children('numFmt').length)
    this.journal.put(this.codes, id, code)
    this.journal.put(this.ids, code, id)
    this.nextId++
    this.journal.record(() => this.nextId--)
    return id
  }
}
