import Papa from 'papaparse'

/** A row of a CSV file. A field is trimmed unless it was in quotes. */
export interface CsvRow {
  /** The line of the file on which it starts, from 1. */
  readonly line: number
  readonly fields: readonly string[]
  /** A quote opens and is not closed where its field ends, so the fields cannot be trusted. */
  readonly hasBadQuote: boolean
}

/** The parser takes one kind of line ending. A file that ends no row with CR keeps those inside its fields. */
export function withPlainLineEnds(text: string): string {
  const endsRowsWithCr = text.includes('\r') && text.replace(/"[^"]*"/g, '').includes('\r')
  return endsRowsWithCr ? text.replace(/\r{0,2}\n|\r/g, '\n') : text
}

/** The first `limit` rows that hold something. */
export function parseRows(csv: string, separator: string, limit = Infinity): CsvRow[] {
  const text = withoutSpacesAroundQuotes(csv, separator)
  const rows: CsvRow[] = []
  let [start, line] = [0, 1]
  Papa.parse<string[]>(text, {
    delimiter: separator,
    newline: '\n',
    // The fast mode splits the whole text, even for a few rows.
    fastMode: false,
    step: ({ data, errors, meta }, parser) => {
      const source = text.slice(start, meta.cursor)
      const fields = trimUnquoted(data, source)
      const hasBadQuote = errors.length > 0
      if (hasBadQuote || fields.some((field) => field.trim() !== '')) rows.push({ line, fields, hasBadQuote })
      line += source.split('\n').length - 1
      start = meta.cursor
      if (rows.length >= limit) parser.abort()
    },
  })
  return rows
}

/** The parser would take the quotes of `a, "b, c"` for text. */
function withoutSpacesAroundQuotes(text: string, separator: string): string {
  if (separator === ' ' || !/ "|" /.test(text)) return text
  const edge = `[\\n\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}]`
  return text.replace(new RegExp(`(?<=^|${edge}) *("[^"]*(?:""[^"]*)*") *(?=${edge}|$)`, 'g'), '$1')
}

/** The parser does not tell which fields were quoted, so they are followed through the row's source. */
function trimUnquoted(fields: readonly string[], source: string): string[] {
  let at = 0
  return fields.map((field) => {
    const isQuoted = source[at] === '"'
    at += field.length + 1 + (isQuoted ? field.split('"').length + 1 : 0)
    return isQuoted ? field : field.trim()
  })
}
