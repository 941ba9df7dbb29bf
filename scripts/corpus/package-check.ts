import { checkMarkup } from './package-check/markup.js'
import { Parts } from './package-check/parts.js'
import { checkWorkbook } from './package-check/workbook.js'

/**
 * Faults in the structure of an xlsx package, of the kinds for which Excel offers to repair a file. With
 * `original`, only those that it did not have. It stands in for Excel, and proves nothing about what it leaves out.
 */
export function checkPackage(saved: Uint8Array, original?: Uint8Array): string[] {
  const known = original && faultsOf(original)
  // Edits change the addresses in a fault, so faults are compared by how often a part breaks a rule.
  return [...faultsOf(saved)]
    .filter(([fault, details]) => details.length > (known?.get(fault)?.length ?? 0))
    .map(([fault, details]) => (details[0] ? `${fault}: ${details.slice(0, 3).join(', ')}` : fault))
}

function faultsOf(zip: Uint8Array): Map<string, string[]> {
  const faults = new Map<string, string[]>()
  const parts = new Parts(zip, (part, rule, detail = '') => {
    const details = faults.get(`${part} ${rule}`)
    if (details) details.push(detail)
    else faults.set(`${part} ${rule}`, [detail])
  })
  checkMarkup(parts)
  checkWorkbook(parts)
  return faults
}
