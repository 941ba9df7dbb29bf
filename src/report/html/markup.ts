import { printable } from '../text.js'

/** HTML that is safe to put in a page. A string never passes for it. */
export class Markup {
  readonly source: string

  constructor(source: string) {
    this.source = source
  }
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[]

/** A template whose interpolated text is escaped, for content and for quoted attributes. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((source, part, i) => source + render(contents[i - 1]) + part))
}

function render(content: Content): string {
  if (content instanceof Markup) return content.source
  if (content === false || content === null || content === undefined) return ''
  if (typeof content === 'object') return content.map(render).join('')
  return printable(String(content).replace(/\r?\n|\t/g, ' ')).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`)
}
