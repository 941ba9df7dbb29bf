import { DYNAMIC_ARRAY_TYPE, newerErrors, RICH_VALUE_TYPE, type Metadata } from '../cells/metadata.js'
import type { OpenedPackage } from '../package/open.js'
import type { XmlElement } from '../xml/element.js'
import { XML_DECLARATION } from '../xml/tree.js'

const MICROSOFT = 'http://schemas.microsoft.com/office'
const RICH_DATA = `${MICROSOFT}/spreadsheetml/2017/richdata`

/** What happens to the metadata when its cell is copied, moved or cleared. */
const behaviours = Object.fromEntries(
  'copy pasteAll pasteValues merge splitFirst rowColShift clearFormats clearComments assign coerce'
    .split(' ')
    .map((name) => [name, true]),
)

const errorNumbers = new Map([...newerErrors].map(([number, error]) => [error, number]))

/** Appends to a list that states its length, and returns the new element with its index. */
function append(list: XmlElement, name: string): [XmlElement, number] {
  const index = list.children(name).length
  list.set('count', index + 1)
  return [list.insert(list.create(name), list.child('extLst')), index]
}

/** Finds or adds, during one save, the metadata that cells point at with `cm` and `vm`. */
export class MetadataWriter {
  private dynamicArrayRecord: number | undefined
  private readonly errorRecords = new Map<string, number>()

  constructor(
    private readonly opened: OpenedPackage,
    private readonly file: Metadata,
  ) {
    this.dynamicArrayRecord = file.dynamicArray
  }

  dynamicArray(): number {
    return (this.dynamicArrayRecord ??= this.addRecord('cellMetadata', DYNAMIC_ARRAY_TYPE, (extension) => {
      extension.set('uri', '{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}')
      extension.add('xda:dynamicArrayProperties', { fDynamic: true, fCollapsed: false })
      return { 'xmlns:xda': `${MICROSOFT}/spreadsheetml/2017/dynamicarray` }
    }))
  }

  /** The `vm` for an error that files hold as `#VALUE!`; undefined for any other. */
  error(error: string): number | undefined {
    const number = errorNumbers.get(error)
    if (number === undefined) return undefined
    const record = this.errorRecords.get(error) ?? this.file.findError(error) ?? this.addError(number)
    this.errorRecords.set(error, record)
    return record
  }

  private addError(number: number): number {
    const [structure, structureIndex] = append(this.richPart('rdRichValueStructure', 'rvStructures'), 's')
    structure.set('t', '_error')
    structure.add('k', { n: 'errorType', t: 'i' })
    structure.add('k', { n: 'propagated', t: 'b' })
    const [value, valueIndex] = append(this.richPart('rdRichValue', 'rvData'), 'rv')
    for (const field of [number, 1]) value.set('s', structureIndex).add('v').setText(String(field))
    return this.addRecord('valueMetadata', RICH_VALUE_TYPE, (extension) => {
      extension.set('uri', '{3e2802c4-a4d2-4d8b-9148-e3be6c30e623}').add('xlrd:rvb', { i: valueIndex })
      return { 'xmlns:xlrd': RICH_DATA }
    })
  }

  /** `fill` completes the record's extension, and returns the namespace that the part has to declare for it. */
  private addRecord(list: string, type: string, fill: (extension: XmlElement) => Record<string, string>): number {
    const root = this.metadataPart()
    const types = root.ensure('metadataTypes')
    let typeIndex = types.children('metadataType').findIndex((other) => other.get('name') === type)
    if (typeIndex < 0) {
      const [element, index] = append(types, 'metadataType')
      const cellMeta = list === 'cellMetadata' || undefined
      element.setAll({ name: type, minSupportedVersion: 120_000, ...behaviours, cellMeta })
      typeIndex = index
    }
    const future = root.children('futureMetadata').find((other) => other.get('name') === type)
    const [block, blockIndex] = append(future ?? root.add('futureMetadata', { name: type }), 'bk')
    root.setAll(fill(block.add('extLst').add('ext')))
    const [record, recordIndex] = append(root.ensure(list), 'bk')
    record.add('rc', { t: typeIndex + 1, v: blockIndex })
    return recordIndex + 1
  }

  private metadataPart(): XmlElement {
    const { parts, workbookPart } = this.opened
    let [part] = parts.related(workbookPart, 'sheetMetadata')
    if (part === undefined) {
      part = parts.nameBeside(workbookPart, 'metadata')
      parts.addPart(workbookPart, 'sheetMetadata', part, 'metadata')
    }
    return parts.xml(part)
  }

  private richPart(kind: string, root: string): XmlElement {
    const { parts, workbookPart } = this.opened
    let [part] = parts.related(workbookPart, kind)
    if (part === undefined) {
      const name = kind.toLowerCase()
      part = parts.nameBeside(workbookPart, `richData/${name}`)
      parts.put(part, `${XML_DECLARATION}<${root} xmlns="${RICH_DATA}"/>`)
      parts.link(
        workbookPart,
        part,
        `${MICROSOFT}/2017/06/relationships/${kind}`,
        `application/vnd.ms-excel.${name}+xml`,
      )
    }
    return parts.xml(part)
  }
}
