import { renameSheetInFormula } from '../../../formula/rewrite.js'
import { formatSheetPrefix } from '../../../formula/sheet-names.js'
import type { DefinedName } from '../../store/book.js'
import { PACKAGE_ROOT } from '../../xlsx/package/part-names.js'
import { decodeXstring, encodeXstring } from '../../xlsx/xml/escape.js'
import type { EditContext } from '../context.js'
import { partsOf } from '../parts.js'

// The document's properties list its sheets and names, in groups whose headings are in the author's language.

/** `change` gets each group of titles, and whether it is one of sheets. The layout has to be as the list knows it. */
function changeTitles(context: EditContext, change: (titles: string[], ofSheets: boolean) => string[]): void {
  const [properties] = partsOf(context, PACKAGE_ROOT, 'extended-properties', 'extendedProperties')
  const list = properties?.root.child('TitlesOfParts')?.child('vector')
  const headings = properties?.root.child('HeadingPairs')?.child('vector')
  if (!list || !headings) return
  const titles = list.children().map(({ text }) => decodeXstring(text))
  const counts = headings.descendants('i4')
  if (counts.reduce((sum, { text }) => sum + Number(text), 0) !== titles.length) return
  const unlisted = new Set(context.book.layout.sheets.map(({ name }) => name))
  let at = 0
  const changed = counts.flatMap((count) => {
    const before = titles.slice(at, (at += Number(count.text)))
    const after = change(before, before.length > 0 && before.every((title) => unlisted.delete(title)))
    if (after.length !== before.length) count.setText(String(after.length))
    const variants = headings.children()
    const index = variants.findIndex((variant) => variant === count.parent)
    if (after.length === 0 && before.length > 0)
      for (const variant of variants.slice(index - 1, index + 1)) variant.remove()
    return after
  })
  if (changed.join('\0') === titles.join('\0')) return
  list.setNodes(changed.map((title) => list.create('lpstr').setText(encodeXstring(title))))
  for (const vector of [list, headings]) vector.set('size', vector.children().length)
}

/** Lists the sheets `names`, in their order. New ones join the first group, which is that of the worksheets. */
export function listSheetTitles(context: EditContext, names: readonly string[]): void {
  let added = names.filter((name) => !context.book.sheet(name))
  changeTitles(context, (titles, ofSheets) => {
    if (!ofSheets) return titles
    const group = new Set([...titles, ...added])
    added = []
    return names.filter((name) => group.has(name))
  })
}

export function renameSheetTitles(context: EditContext, oldName: string, newName: string): void {
  changeTitles(context, (titles, ofSheets) =>
    titles.map((title) =>
      ofSheets ? (title === oldName ? newName : title) : renameSheetInFormula(title, oldName, newName),
    ),
  )
}

export function removeNameTitles(context: EditContext, names: readonly DefinedName[]): void {
  const unquoted = (title: string): string => title.replaceAll("'", '')
  const gone = new Set(
    names.map(({ name, scope }) =>
      unquoted((scope ? formatSheetPrefix(scope.name) : '') + name.replace(/^_xlnm\./, '')),
    ),
  )
  if (gone.size === 0) return
  changeTitles(context, (titles, ofSheets) =>
    ofSheets ? titles : titles.filter((title) => !gone.has(unquoted(title))),
  )
}
