import { foldCase } from './compare.js'

/** Text with `*` and `?` as wildcards and `~` as their escape. It matches without regard to case or backtracking. */
export class Wildcards {
  /** The stretches between the stars. In each, undefined stands for any one character. */
  private readonly pieces: (string | undefined)[][] = [[]]

  constructor(pattern: string) {
    for (const [token] of foldKeepingLength(pattern).matchAll(/~?[^~]|~~/g)) {
      if (token === '*') this.pieces.push([])
      else this.pieces.at(-1)?.push(token === '?' ? undefined : token.slice(-1))
    }
  }

  matches(text: string): boolean {
    const folded = foldKeepingLength(text)
    const [first = [], last = []] = [this.pieces[0], this.pieces.at(-1)]
    if (!fits(first, folded, 0)) return false
    if (this.pieces.length === 1) return first.length === folded.length
    const end = this.endOfPieces(folded, first.length, this.pieces.length - 1)
    return end >= 0 && end <= folded.length - last.length && fits(last, folded, folded.length - last.length)
  }

  /** Where the first match starts, from `from` on; -1 if there is none. */
  search(text: string, from: number): number {
    const folded = foldKeepingLength(text)
    const first = this.pieces[0] ?? []
    const start = find(first, folded, from)
    return start >= 0 && this.endOfPieces(folded, start + first.length, this.pieces.length) >= 0 ? start : -1
  }

  /** Places the pieces from the second up to `count`, each as early as it goes; -1 if one has no place. */
  private endOfPieces(text: string, from: number, count: number): number {
    let end = from
    for (const piece of this.pieces.slice(1, count)) {
      const start = find(piece, text, end)
      if (start < 0) return -1
      end = start + piece.length
    }
    return end
  }
}

export function hasWildcards(text: string): boolean {
  return /[*?~]/.test(text)
}

/** Of all characters, only the dotted capital I is longer in lower case. */
function foldKeepingLength(text: string): string {
  const folded = foldCase(text)
  return folded.length === text.length ? folded : foldCase(text.replaceAll('\u0130', 'I'))
}

function fits(piece: readonly (string | undefined)[], text: string, at: number): boolean {
  return at + piece.length <= text.length && piece.every((wanted, i) => wanted === undefined || wanted === text[at + i])
}

function find(piece: readonly (string | undefined)[], text: string, from: number): number {
  for (let at = from; at + piece.length <= text.length; at++) if (fits(piece, text, at)) return at
  return -1
}
