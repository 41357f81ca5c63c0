const MAX_CHARACTERS = 60
const MAX_ITEMS = 6

/** The built-in kind of an object, such as `Float32Array`. Unlike `instanceof`, it holds across realms. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1)
}

/** Any value, short and on one line, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') {
    const escaped = JSON.stringify(value.slice(0, MAX_CHARACTERS)).slice(1, -1)
    return `'${escaped}${value.length > MAX_CHARACTERS ? '…' : ''}'`
  }
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'function') return 'a function'
  if (typeof value !== 'object' || value === null) return String(value)
  if (Array.isArray(value)) {
    const isShort = value.length <= MAX_ITEMS && value.every((item) => typeof item !== 'object')
    return isShort ? `[${value.map(describe).join(', ')}]` : `an array of ${value.length}`
  }
  if ('_tag' in value && (value._tag === 'Left' || value._tag === 'Right')) return 'an Either (unwrap it first)'
  const kind = kindOf(value)
  if (kind === 'Promise') return 'a Promise (await it first)'
  return kind === 'Object' ? 'an object' : `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`
}

/** `'a', 'b' or 'c'` */
export function listChoices(choices: readonly unknown[]): string {
  const names = choices.map(describe)
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names.at(-1)}` : names.join('')
}

/** `1 channel`, `2 channels` */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}
