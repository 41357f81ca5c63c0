// Writing SVG and HTML. Nothing here has an id or a style sheet, so any number of figures can share a page.

export type Attributes = Readonly<Record<string, string | number | undefined>>

const ENTITIES: Readonly<Record<string, string>> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": '#39' }
/** Characters that XML forbids, and the bidirectional overrides that would reverse the text after them. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\ufffe\uffff\u202d\u202e]/gu

const standIn = (character: string): string => ('\t\n\r'.includes(character) ? ' ' : '\ufffd')

/** Escapes text for use as content or as a quoted attribute, in both SVG and HTML. */
function escapeText(text: string): string {
  return text.replace(UNPRINTABLE, standIn).replace(/[&<>"']/g, (character) => `&${ENTITIES[character]};`)
}

/** A coordinate, to a tenth of a pixel. */
export const rounded = (value: number): number => Math.round(value * 10) / 10

/** `children` is markup; without it the element closes itself. Numbers are coordinates. */
export function element(name: string, attributes: Attributes, children?: string | readonly string[]): string {
  const list = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${typeof value === 'number' ? rounded(value) : escapeText(value)}"`,
  )
  const content = typeof children === 'string' ? children : children?.join('')
  return `<${name}${list.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`
}

export function textElement(name: string, text: string, attributes: Attributes = {}): string {
  return element(name, attributes, escapeText(text))
}

export function strokedPath(d: string, stroke: string, attributes: Attributes = {}): string {
  return d === '' ? '' : element('path', { d, fill: 'none', stroke, ...attributes })
}

export function dataUrl(type: string, bytes: Uint8Array): string {
  // A multiple of three, so that no piece but the last is padded.
  const pieceBytes = 3 * 4096
  let text = ''
  for (let start = 0; start < bytes.length; start += pieceBytes) {
    const codes = bytes.subarray(start, start + pieceBytes) as unknown as number[]
    text += btoa(String.fromCharCode.apply(null, codes))
  }
  return `data:${type};base64,${text}`
}
