/** Text with case, Unicode form, invisible characters and stray or non-breaking spaces evened out. */
export function looseKey(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase()
}

/** The candidates named exactly `wanted`, or failing that, those named so under `looseKey`. */
export function matchByName<T>(wanted: string, candidates: readonly T[], nameOf: (candidate: T) => string): T[] {
  const exact = candidates.filter((candidate) => nameOf(candidate) === wanted)
  if (exact.length > 0) return exact
  const key = looseKey(wanted)
  return candidates.filter((candidate) => looseKey(nameOf(candidate)) === key)
}

/** ` Did you mean "Amount"?` with its leading space, or nothing when no candidate is near. */
export function didYouMean(wanted: string, candidates: Iterable<string>): string {
  const key = looseKey(wanted).slice(0, 200)
  let nearest: string | undefined
  let least = Math.max(1, Math.floor(key.length / 3)) + 1
  let longer: string | undefined
  for (const candidate of candidates) {
    const other = looseKey(candidate)
    if (key.length >= 3 && other.includes(key) && other.length <= key.length * 3) longer ??= candidate
    if (Math.abs(other.length - key.length) >= least) continue
    const distance = editDistance(key, other)
    if (distance < least) [nearest, least] = [candidate, distance]
  }
  const suggestion = nearest ?? longer
  return suggestion === undefined ? '' : ` Did you mean ${JSON.stringify(suggestion)}?`
}

/** Counts swapped neighbours as one edit, since that is the commonest typing slip. */
function editDistance(a: string, b: string): number {
  let older: number[] = []
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 1; i <= a.length; i++) {
    const current = [i]
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      current[j] = Math.min(
        (previous[j] ?? 0) + 1,
        (current[j - 1] ?? 0) + 1,
        (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? (older[j - 2] ?? 0) + 1 : Infinity,
      )
    }
    older = previous
    previous = current
  }
  return previous[b.length] ?? 0
}
