import type { XmlElement } from './xml/element.js'

// An extension is the format's own place for what only one program understands.
const MARKER_URI = '{6E1B7C52-3F0A-4D8E-9B64-51C7A2D09E38}'
const MARKER_NAMESPACE = 'urn:sheetplan:workbook'

function findMarker(workbook: XmlElement): XmlElement | undefined {
  return workbook
    .child('extLst')
    ?.children('ext')
    .find((extension) => extension.get('uri') === MARKER_URI)
}

export function asksForRecalculation(workbook: XmlElement): boolean {
  return workbook.child('calcPr')?.flag('fullCalcOnLoad') ?? false
}

/**
 * Whether the file was saved with unproven cells. A spreadsheet program may keep the marker, but it drops the
 * request to recalculate once it has stored results.
 */
export function isMarkedUnproven(workbook: XmlElement): boolean {
  return asksForRecalculation(workbook) && findMarker(workbook) !== undefined
}

/** The parts of the pivot caches whose source had changed when the file was saved. */
export function markedPivotCaches(workbook: XmlElement): string[] {
  const marker = isMarkedUnproven(workbook) ? findMarker(workbook) : undefined
  return marker?.descendants('pivot').flatMap((pivot) => pivot.get('cache') ?? []) ?? []
}

/** Asks for recalculation on opening if results are missing, and says whether they are missing as unproven. */
export function requestRecalculation(
  workbook: XmlElement,
  missing: 'pending' | 'unproven' | undefined,
  outdatedCaches: readonly string[],
): void {
  const marker = findMarker(workbook)
  if (missing) workbook.ensure('calcPr').set('fullCalcOnLoad', true)
  else if (marker) workbook.child('calcPr')?.set('fullCalcOnLoad', undefined)
  if (missing === 'unproven') {
    const extension = marker ?? workbook.ensure('extLst').add('ext', { uri: MARKER_URI, 'xmlns:sp': MARKER_NAMESPACE })
    if (!marker) extension.add('sp:unproven')
    const listed = extension.descendants('pivot').map((pivot) => pivot.get('cache'))
    if (listed.join() === outdatedCaches.join()) return
    // An extension holds one element.
    const holder = extension.child('unproven')
    holder?.setNodes(outdatedCaches.map((cache) => holder.create('sp:pivot', { cache })))
  } else if (marker) {
    marker.remove()
    if (marker.parent?.children().length === 0) marker.parent.remove()
  }
}
