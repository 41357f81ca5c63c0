// Praat's TextGrid. Its long and short forms hold the same numbers and quoted strings in the same order; the long form
// only adds words between them, which Praat itself skips.
import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { failAt, labelAt, numberAt, type Label } from './label.js'

export const isTextGrid = (text: string): boolean =>
  /^\s*(?:File type = )?"(?:ooTextFile|Praat chronological)|^ooBinaryFile/.test(text)

/** Gives the numbers, strings and flags of the file in turn. */
class Tokens {
  line = 1
  readonly #text: string
  /** A comment, an index in brackets, the quote that opens a string, a line end, or any other word. */
  readonly #pattern = /![^\n]*|\[[^\][\n]*\]|"|\n|[^\s"=[]+/g

  constructor(text: string) {
    this.#text = text
  }

  number(name: string): number {
    const token = this.#expect(name)
    return numberAt(this.line, name, token)
  }

  count(name: string): number {
    const count = this.number(name)
    return Number.isInteger(count) && count >= 0
      ? count
      : failAt(this.line, `has ${count} for ${name}, which must be a count`)
  }

  string(name: string): string {
    const token = this.#expect(name)
    if (!token.startsWith('"')) failAt(this.line, `has ${describe(token)} where ${name} should be, in quotes`)
    return token.slice(1, -1).replaceAll('""', '"')
  }

  /** `undefined` at the end. A string comes with its quotes. */
  next(): string | undefined {
    const [text, pattern] = [this.#text, this.#pattern]
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const [word] = match
      if (word === '\n') this.line++
      else if (/^[\d+.<-]/.test(word)) return word
      if (word !== '"') continue
      let close = text.indexOf('"', match.index + 1)
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2)
      if (close < 0) failAt(this.line, 'opens a quote that is never closed')
      if (/[^\s!]/.test(text[close + 1] ?? ''))
        failAt(this.line, 'has a lone quote in a text; Praat writes two for each')
      pattern.lastIndex = close + 1
      const token = text.slice(match.index, close + 1)
      this.line += token.split('\n').length - 1
      return token
    }
    pattern.lastIndex = text.length
    return undefined
  }

  #expect(name: string): string {
    return (
      this.next() ??
      failAt(this.line, `is the last, and ${name} is missing; the file is truncated, or a size in it is wrong`)
    )
  }
}

interface Tier {
  readonly name: string
  readonly hasIntervals: boolean
}

function readTier(tokens: Tokens): Tier {
  const kind = tokens.string("a tier's class")
  if (kind !== 'IntervalTier' && kind !== 'TextTier') {
    failAt(
      tokens.line,
      `has ${describe(kind)} for a tier's class, which is IntervalTier or TextTier; a size above may be wrong`,
    )
  }
  const name = tokens.string("the tier's name")
  tokens.number("the tier's xmin")
  tokens.number("the tier's xmax")
  return { name, hasIntervals: kind === 'IntervalTier' }
}

function readEntry(tokens: Tokens, { name, hasIntervals }: Tier, labels: Label[]): void {
  const start = tokens.number(hasIntervals ? "an interval's xmin" : "a point's time")
  const end = hasIntervals ? tokens.number("an interval's xmax") : start
  const { line } = tokens
  const label = tokens.string('its text')
  if (!hasIntervals || label.trim() !== '') labels.push(labelAt(line, { start, end, label, tier: name }))
}

/** All tiers are named first. Then come their entries in order of time, each after its tier's number. */
function readChronological(tokens: Tokens, labels: Label[]): void {
  const tiers: Tier[] = []
  for (let left = tokens.count('the number of tiers'); left > 0; left--) tiers.push(readTier(tokens))
  for (let number = tokens.next(); number !== undefined; number = tokens.next()) {
    readEntry(
      tokens,
      tiers[Number(number) - 1] ?? failAt(tokens.line, `has ${describe(number)} for the number of a tier`),
      labels,
    )
  }
}

function readTierByTier(tokens: Tokens, labels: Label[]): void {
  const flag = tokens.next()
  if (flag !== '<exists>' && flag !== '<absent>') failAt(tokens.line, 'lacks <exists>, which comes before the tiers')
  for (let tiers = flag === '<exists>' ? tokens.count('the number of tiers') : 0; tiers > 0; tiers--) {
    const tier = readTier(tokens)
    for (let left = tokens.count("the tier's size"); left > 0; left--) readEntry(tokens, tier, labels)
  }
  if (tokens.next() !== undefined) failAt(tokens.line, 'goes on after the last tier, so a size above it is too small')
}

export function readTextGrid(text: string): Label[] {
  if (text.startsWith('ooBinaryFile'))
    fail('UnsupportedError', 'this is a binary Praat file; in Praat, save it as a text file')
  if (!isTextGrid(text)) failAt(1, 'does not start with File type = "ooTextFile", as a TextGrid does')
  const tokens = new Tokens(text)
  const isChronological = tokens.string('the file type').startsWith('Praat')
  const kind = isChronological ? 'TextGrid' : tokens.string('the object class')
  if (kind !== 'TextGrid') failAt(tokens.line, `says that this is a Praat ${describe(kind)}, and a TextGrid is needed`)
  tokens.number('xmin')
  tokens.number('xmax')
  const labels: Label[] = []
  if (isChronological) readChronological(tokens, labels)
  else readTierByTier(tokens, labels)
  return labels
}
