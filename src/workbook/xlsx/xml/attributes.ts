import { escapeAttribute, unescapeAttribute } from './escape.js'

/** A boolean is written as 1 or 0. Undefined leaves the attribute out. */
export type AttributeValue = string | number | boolean | undefined
export type Attributes = Readonly<Record<string, AttributeValue>>

const attribute = /\s*([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/y

/** In all of these, `markup` is what a start tag has between its name and its end. */
function findAttribute(markup: string, name: string): RegExpExecArray | undefined {
  if (!markup.includes(name)) return undefined
  attribute.lastIndex = 0
  for (let match; (match = attribute.exec(markup));) if (match[1] === name) return match
  return undefined
}

export function readAttribute(markup: string, name: string): string | undefined {
  const quoted = findAttribute(markup, name)?.[2]
  return quoted === undefined ? undefined : unescapeAttribute(quoted.slice(1, -1))
}

export function attributeNames(markup: string): string[] {
  const names: string[] = []
  attribute.lastIndex = 0
  for (let match; (match = attribute.exec(markup));) names.push(match[1] ?? '')
  return names
}

/** Sets or removes one attribute, and leaves every other character as it is. */
export function withAttribute(markup: string, name: string, value: AttributeValue): string {
  const match = findAttribute(markup, name)
  const text = value === undefined ? undefined : String(typeof value === 'boolean' ? Number(value) : value)
  if (!match) {
    if (text === undefined) return markup
    const kept = markup.trimEnd()
    return `${kept} ${name}="${escapeAttribute(text)}"${markup.slice(kept.length)}`
  }
  const end = match.index + match[0].length
  if (text === undefined) return markup.slice(0, match.index) + markup.slice(end)
  const quoted = match[2] ?? ''
  if (unescapeAttribute(quoted.slice(1, -1)) === text) return markup
  const escaped = quoted.startsWith("'") ? escapeAttribute(text).replaceAll("'", '&apos;') : escapeAttribute(text)
  return markup.slice(0, end - quoted.length + 1) + escaped + markup.slice(end - 1)
}

export function withAttributes(markup: string, attributes: Attributes): string {
  return Object.entries(attributes).reduce((text, [name, value]) => withAttribute(text, name, value), markup)
}

export function isTrue(value: string | undefined): boolean {
  return value !== undefined && (value === '1' || /^\s*(1|true)\s*$/i.test(value))
}

/** Undefined for anything but a finite number. */
export function toNumber(value: string | undefined): number | undefined {
  const number = value === undefined || value.trim() === '' ? NaN : Number(value)
  return Number.isFinite(number) ? number : undefined
}
