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

type Printer = (message: string, path: string | undefined) => void

/** On the global object, since a batch's task may import another copy of the package than the one that runs it. */
const PRINTER = Symbol.for('audio-samples.printWarning')
const shared = globalThis as { [PRINTER]?: Printer }

/** From now on, this thread's warnings go to `printer` and not to the console. */
export function redirectWarnings(printer: Printer): void {
  shared[PRINTER] = printer
}

/** For a warning that no `onWarning` receives. */
export function printWarning(message: string, path?: string): void {
  if (shared[PRINTER]) shared[PRINTER](message, path)
  else console.warn(`audio-samples: ${path === undefined ? '' : `${printable(path)}: `}${message}`)
}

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
    if (!onWarning) return printWarning(message, path)
    try {
      onWarning(message)
    } catch (cause) {
      fail('ParameterError', `onWarning threw on the warning: ${message}`, cause)
    }
  }
}
