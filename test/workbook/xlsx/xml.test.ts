import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Journal } from '../../../src/workbook/store/journal.js'
import { Allowance } from '../../../src/workbook/xlsx/allowance.js'
import { decodeXml } from '../../../src/workbook/xlsx/xml/decode.js'
import { decodeXstring, encodeXstring, encodeXstringAttribute } from '../../../src/workbook/xlsx/xml/escape.js'
import { XmlScanner } from '../../../src/workbook/xlsx/xml/scanner.js'
import { XmlTree } from '../../../src/workbook/xlsx/xml/tree.js'
import { thrownBy } from './helpers.js'

const parse = (text: string, journal = new Journal(), part = 'part.xml') =>
  new XmlTree(text, part, { journal, allowance: new Allowance() })

const awkward =
  `<?xml version='1.0'?>\r\n<!-- a <comment> --><x:worksheet  xmlns:x="urn:x"\n q = 'a>"b' >\n` +
  '  <x:sheetData/><x:t>a &amp; <![CDATA[<b>&amp;]]>&#x1F600;</x:t ><?keep this?><y:other xmlns:y="urn:y" y:id="7"></y:other>\n' +
  '</x:worksheet>\n'

const anyText = fc
  .array(
    fc.constantFrom('_', 'x', '_x0041', '_x000D_', '\0', '\r', '\n', '\t', '\ud800', '😀', '\uffff', '<&"\'>', ' '),
  )
  .map((pieces) => pieces.join(''))

describe('the XML tree', () => {
  it('writes back every character that an edit does not concern', () => {
    const tree = parse(awkward)
    tree.root.set('q', "it's")
    expect(tree.toString()).toBe(awkward.replace(`'a>"b'`, `'it&apos;s'`))
  })

  it('finds elements by local name, and reads text and attributes', () => {
    const { root } = parse(awkward)
    expect(root.get('q')).toBe('a>"b')
    expect(root.child('t')!.text).toBe('a & <b>&amp;😀')
    expect(root.child('other')!.relationshipId).toBe('7')
    expect(root.descendants('t', 'sheetData').map(({ name }) => name)).toEqual(['x:sheetData', 'x:t'])
  })

  it('adds children with the prefix of their parent, in the order of the schema', () => {
    const { root } = parse(
      '<x:worksheet><x:sheetData/><x:legacyDrawing/><mc:AlternateContent><mc:Choice><x:controls/></mc:Choice></mc:AlternateContent><x:extLst/></x:worksheet>',
    )
    for (const name of ['tableParts', 'dimension', 'mergeCells', 'cols', 'sheetPr']) root.ensure(name)
    expect(root.children().map(({ name }) => name.replace('x:', ''))).toEqual(
      'sheetPr dimension cols sheetData mergeCells legacyDrawing mc:AlternateContent tableParts extLst'.split(' '),
    )
    expect(root.child('cols')!.toString()).toBe('<x:cols/>')
  })

  it('does not count a tree that was edited back as changed', () => {
    const tree = parse(awkward)
    const added = tree.root.child('sheetData')!.add('row')
    tree.root.set('extra', 1)
    expect(tree.changed).toBe(true)
    added.remove()
    tree.root.set('extra', undefined)
    expect(tree.changed).toBe(false)
  })

  it('rolls back any sequence of edits exactly', () => {
    const steps = fc.array(fc.tuple(fc.nat(5), fc.nat()), { maxLength: 20 })
    fc.assert(
      fc.property(steps, (edits) => {
        const journal = new Journal()
        const tree = parse(awkward, journal)
        const rollBack = journal.checkpoint()
        for (const [kind, pick] of edits) {
          const all = [tree.root, ...tree.root.descendants()]
          const element = all[pick % all.length]!
          if (kind === 0) element.set('q', pick)
          else if (kind === 1) element.add('cols')
          else if (kind === 2) element.remove()
          else if (kind === 3) element.setText('text')
          else if (kind === 4) element.removeChildren(({ localName }) => localName === 't')
          else tree.root.insert(element.clone(), tree.root.children()[0])
        }
        rollBack()
        expect(tree.root.toString()).toBe(parse(awkward).root.toString())
        expect(tree.touched).toBe(false)
      }),
      { seed: 1 },
    )
  })

  it('carries any text through an element and an attribute', () => {
    fc.assert(
      fc.property(anyText, (text) => {
        const tree = parse('<a/>')
        tree.root.setText(encodeXstring(text)).set('name', encodeXstringAttribute(text))
        const written = new TextDecoder().decode(new TextEncoder().encode(tree.toString()))
        expect([...written].filter((unit) => unit < ' ' && !'\n\t'.includes(unit))).toEqual([])
        const { root } = parse(written)
        expect([decodeXstring(root.text), decodeXstring(root.get('name')!)]).toEqual([text, text])
      }),
      { seed: 2, numRuns: 500 },
    )
  })

  it('holds the items of a pivot as text', () => {
    const text = '<cacheField><sharedItems count="2"><s v="a"/><s v="b"/></sharedItems></cacheField>'
    const { root } = parse(text)
    expect([root.descendants(), root.toString()]).toEqual([[], text])
  })

  it('takes the bare line breaks and conditions of a legacy drawing', () => {
    const text = '<xml><![if gte mso 9]><div>a<br>b</div><![endif]></xml>'
    expect(parse(text, new Journal(), 'vmlDrawing1.vml').root.toString()).toBe(text)
  })

  it.each(['<a><b></a>', '<a b></a>', '<a b=1/>', '<a>', '<a/></a>', '<a><!-- </a>', 'text', '<a/ >'])(
    'refuses %s',
    (text) => expect(thrownBy(() => parse(text)).code).toBe('damaged_workbook'),
  )
})

describe('XML in pieces', () => {
  const tokensOf = (pieces: Iterable<string>) => {
    const scanner = new XmlScanner(pieces, 'part.xml', new Allowance())
    let log = ''
    for (let token; (token = scanner.next()) !== 'end';) {
      log += token === 'text' ? scanner.markup : `[${token} ${scanner.start} ${scanner.markup}]`
    }
    return log
  }

  it('scans alike wherever it is cut', () => {
    for (let size = 1; size < 12; size++) {
      expect(tokensOf(awkward.match(new RegExp(`.{1,${size}}`, 'gs'))!)).toBe(tokensOf([awkward]))
    }
  })

  it.each(['utf8', 'utf16le'] as const)('decodes %s wherever it is cut', (encoding) => {
    const text = `<a>${'é€😀\ufeff'.repeat(150)}</a>`
    const bytes = Buffer.from(`\ufeff${text}`, encoding)
    for (const size of [1, 7, 201, 202, 203]) {
      const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
        bytes.subarray(i * size, (i + 1) * size),
      )
      expect([...decodeXml(pieces, 'part.xml')].join('')).toBe(text)
    }
  })
})
