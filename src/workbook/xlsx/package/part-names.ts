/** The source of the relationships of the package itself. */
export const PACKAGE_ROOT = ''
export const CONTENT_TYPES = '[Content_Types].xml'

/** Writers differ in case, slashes and percent-encoding, even within one file. */
export function partKey(name: string): string {
  const key = name.replaceAll('\\', '/').replace(/^(\.?\/)+/, '')
  try {
    return (key.includes('%') ? decodeURIComponent(key) : key).toLowerCase()
  } catch {
    return key.toLowerCase()
  }
}

/** With its last slash; empty at the top. */
export function folderOf(name: string): string {
  const path = name.replaceAll('\\', '/').replace(/^\/+/, '')
  return path.slice(0, path.lastIndexOf('/') + 1)
}

export function relationshipsPartOf(source: string): string {
  return `${folderOf(source)}_rels/${source.split(/[\\/]/).at(-1) ?? ''}.rels`
}

export function resolveTarget(source: string, target: string): string {
  const steps: string[] = []
  for (const step of (/^[\\/]/.test(target) ? target : folderOf(source) + target).split(/[\\/]/)) {
    if (step === '..') steps.pop()
    else if (step !== '.' && step !== '') steps.push(step)
  }
  return steps.join('/')
}

export function relativeTarget(source: string, name: string): string {
  const [from, to] = [folderOf(source).split('/').slice(0, -1), name.split('/')]
  let shared = 0
  while (shared < from.length && from[shared] === to[shared]) shared++
  return '../'.repeat(from.length - shared) + to.slice(shared).join('/')
}
