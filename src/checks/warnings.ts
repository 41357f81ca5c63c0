import { fail } from '../base/errors.js'
import { printable } from '../base/printable.js'
import { checkFunction } from './arguments.js'

/** Reports a repair or a loss, in a sentence with no full stop. It may throw. */
export type Warn = (message: string) => void

export interface WarningOptions {
  readonly strict?: boolean
  readonly onWarning?: Warn | undefined
}

/** A hostile file could otherwise fill the console, or memory. */
const MAX_WARNINGS = 50

export function checkOnWarning(onWarning: Warn | undefined): Warn | undefined {
  return onWarning === undefined ? undefined : checkFunction('onWarning', onWarning)
}

/** Makes a Warn that reports each distinct message once. `path` names the file in console output. */
export function createWarn({ strict = false, onWarning }: WarningOptions, path?: string): Warn {
  const given = new Set<string>()
  return (text) => {
    const message = printable(text)
    if (strict) fail('FormatError', `${message}; strict mode refuses that, so leave out strict to read the file`)
    if (given.has(message) || given.size >= MAX_WARNINGS) return
    given.add(message)
    if (!onWarning) return console.warn(`audio-samples: ${path === undefined ? '' : `${printable(path)}: `}${message}`)
    try {
      onWarning(message)
    } catch (cause) {
      fail('ParameterError', `onWarning threw on the warning: ${message}`, cause)
    }
  }
}
