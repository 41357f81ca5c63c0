// The `@api` tag that ends a public declaration's doc comment. docs/architecture.md explains each kind and flag.

/** The flags that each kind takes. */
const FLAGS = {
  operation: ['plain', 'oneChannel'],
  meter: ['plain', 'oneChannel'],
  method: ['plain', 'option', 'name', 'oneChannel'],
  stream: ['plain', 'name'],
  static: ['plain', 'name'],
  streamStatic: ['name'],
  function: ['plain', 'option'],
  type: [],
  value: [],
  result: [],
  fp: [],
}

export const TAG_PATTERN = /(?<=[\s*])@api\b/g

/** The kind and flags of a doc comment's tag, with the comment less the tag; or nothing if it has none. */
export function parseTag(comment) {
  const match = /^ \* @api\b(.*)\n| ?@api\b(.*?)(?= ?\*\/$)/m.exec(comment)
  if (!match) return undefined
  const [kind, ...words] = (match[1] ?? match[2]).trim().split(/\s+/)
  if (!Object.hasOwn(FLAGS, kind))
    throw new Error(`unknown tag "@api ${kind}"; use one of ${Object.keys(FLAGS).join(', ')}`)
  const flags = {}
  for (const word of words) {
    const [, flag, value] = /^(\w+)(?:=(\w+))?$/.exec(word) ?? []
    if (!FLAGS[kind].includes(flag) || (flag === 'name') !== (value !== undefined)) {
      const known = FLAGS[kind].map((each) => (each === 'name' ? 'name=…' : each)).join(', ') || 'none'
      throw new Error(`unknown flag "${word}" after @api ${kind}, which takes: ${known}`)
    }
    flags[flag] = value ?? true
  }
  return { kind, flags, doc: comment.replace(match[0], '') }
}
