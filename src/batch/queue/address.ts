// The queue's URL may hold a password, so no message repeats it.
import { kindOf } from '../../base/describe.js'
import { fail } from '../../base/errors.js'

export interface Address {
  readonly url: string
  /** Its scheme, host and port, which are safe to print. */
  readonly shown: string
}

export function checkAddress(queue: unknown): Address {
  const url = typeof queue === 'string' || kindOf(queue) === 'URL' ? String(queue) : ''
  const { protocol, host, pathname, hash } = URL.canParse(url) ? new URL(url) : new URL('invalid:')
  // A password with a bare `/`, `?` or `#` ends up in the host and what follows it.
  const isWhole = /^(\/\d*)?$/.test(pathname) && hash === '' && !/[?].*@/.test(url)
  if (/^rediss?:$/.test(protocol) && host !== '' && isWhole) return { url, shown: `${protocol}//${host}` }
  const form = 'redis://127.0.0.1:6379 or rediss://user:password@host:6380/0'
  return fail(
    'ParameterError',
    `queue must be a URL such as ${form}, with any punctuation in the password percent-encoded`,
  )
}
