// Text layout without font metrics: widths are estimates, slightly wider than Helvetica's.

export const FONT_FAMILY = 'Helvetica, Arial, sans-serif'
export const FONT_SIZE = 12

function emsOf(character: string): number {
  if (/[ .,:;'()|ijlft]/.test(character)) return 0.33
  if (/[mwMW@%]/.test(character)) return 0.95
  return character >= '\u2e80' ? 1.05 : /[A-Z]/.test(character) ? 0.72 : 0.58
}

export function textWidth(text: string, size: number = FONT_SIZE): number {
  return size * Array.from(text).reduce((total, character) => total + emsOf(character), 0)
}

/** Wraps text, at spaces where possible. Text beyond `maxLines` is replaced by an ellipsis. */
export function wrapText(text: string, width: number, size: number, maxLines: number): string[] {
  const lines = ['']
  for (const character of text) {
    const line = lines[lines.length - 1]
    if (textWidth(line + character, size) <= width) {
      lines[lines.length - 1] += character
    } else if (lines.length === maxLines) {
      return [...lines.slice(0, -1), `${Array.from(line).slice(0, -2).join('')}…`]
    } else {
      const end = line.lastIndexOf(' ') + 1 || line.length
      lines.splice(-1, 1, line.slice(0, end).trimEnd(), line.slice(end) + character)
    }
  }
  return lines
}

/** Text on one line, ending in an ellipsis if it is too wide. */
export const truncated = (text: string, width: number, size: number): string => wrapText(text, width, size, 1)[0]

/** Only a plain word gets a capital: in pH, dBA or µ the case has a meaning. */
export const capitalized = (text: string): string =>
  /^[a-z][a-z-]+\b/.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text

/** `Pitch (Hz)` */
export const withUnit = (name: string, unit: string): string =>
  capitalized(name || 'value') + (unit === '' ? '' : ` (${unit})`)

/** With a true minus sign, and an exponent only for the very large and the very small. */
export function formatNumber(value: number, digits = 12): string {
  const size = Math.abs(value)
  const short = Number(size.toPrecision(digits))
  const isPlain = short === 0 || (short >= 1e-4 && short < 1e6)
  const text = size === Infinity ? '∞' : isPlain ? String(short) : Math.min(short, Number.MAX_VALUE).toExponential()
  return `${value < 0 ? '-' : ''}${text}`.replace('e+', 'e').replaceAll('-', '−')
}
