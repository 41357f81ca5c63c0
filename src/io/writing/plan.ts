// Checks the write options, and settles the format and the dtype before anything is opened.
import { counted, describe, listChoices } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { checkAbortSignal } from '../../checks/abort.js'
import { checkBoolean, checkChoice, checkDType, checkOptions } from '../../checks/arguments.js'
import { checkOnWarning, createWarn } from '../../checks/warnings.js'
import type { EncodeContext, OutputFormat } from '../../formats/format.js'
import { checkMetadata } from '../../formats/metadata/check.js'
import { OUTPUT_FORMATS } from '../../formats/registry.js'
import type { WriteOptions } from '../../formats/write-options.js'
import type { Signal } from '../../value/signal.js'

export interface WritePlan {
  readonly format: OutputFormat
  /** The audio as it will be appended. */
  readonly input: Signal
  readonly context: EncodeContext
}

export const SHARED_WRITE_KEYS = ['dtype', 'metadata', 'onClip', 'onWarning']

/** Every key of {@link WriteOptions}. */
export function writeOptionKeys(): string[] {
  return [
    ...new Set([
      'format',
      ...SHARED_WRITE_KEYS,
      'signal',
      'flush',
      ...OUTPUT_FORMATS.flatMap(({ optionKeys }) => optionKeys),
    ]),
  ]
}

export function chooseFormat(name: unknown, path: string | undefined): OutputFormat {
  const names = OUTPUT_FORMATS.map((format) => format.name)
  if (name !== undefined || path === undefined) return OUTPUT_FORMATS[names.indexOf(checkChoice('format', name, names))]
  const extension = /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase()
  const format = OUTPUT_FORMATS.find(({ extensions }) => extension !== undefined && extensions.includes(extension))
  if (format) return format
  const fix = `change it, or set format to ${listChoices(names)}`
  if (extension === undefined) fail('ParameterError', `the path '${path}' has no extension to tell the format; ${fix}`)
  const problem = `the extension ${describe(`.${extension}`)} is not of a format that can be written`
  return fail('UnsupportedError', `${problem}; ${fix}`)
}

/** `frameCount` must be exact if it is given. Without a path, the options must name the format. */
export function planWrite(
  input: Signal,
  given: WriteOptions | undefined,
  frameCount?: number,
  path?: string,
): WritePlan {
  const checked = checkOptions(given, writeOptionKeys())
  const format = chooseFormat(checked.format, path)
  const options = { ...checked, format: format.name }
  const used = Object.entries<unknown>(options).filter(([, value]) => value !== undefined)
  for (const [key] of used) {
    const owners = OUTPUT_FORMATS.filter(({ optionKeys }) => optionKeys.includes(key))
    if (owners.length === 0 || owners.includes(format)) continue
    const names = listChoices(owners.map(({ name }) => name))
    fail('ParameterError', `${key} is an option of ${names}, and the format is '${format.name}'; leave it out`)
  }
  if (options.dtype !== undefined) checkDType(options.dtype)
  if (options.onClip !== undefined) checkChoice('onClip', options.onClip, ['warn', 'error', 'ignore'])
  if (options.flush !== undefined) checkBoolean('flush', options.flush)
  checkAbortSignal(options.signal)
  const warn = createWarn({ onWarning: checkOnWarning(options.onWarning) }, path)
  const { sampleRate, channelCount, layout } = input
  const signal = { dtype: format.chooseDType(input.dtype, options), sampleRate, channelCount, layout }
  return { format, input, context: { signal, frameCount, metadata: checkMetadata(options.metadata), options, warn } }
}

const CLIP_FIX = 'lower the level while the audio is in a float dtype, as normalize() does'

export function refuseClipping(saturated: number, { options }: EncodeContext): void {
  if (saturated === 0 || options.onClip !== 'error') return
  const problem = `clipping affected ${counted(saturated, 'sample')} at full scale, and onClip is 'error'`
  fail('InvariantError', `${problem}; ${CLIP_FIX}`)
}

export function reportClipping(saturated: number, context: EncodeContext): void {
  refuseClipping(saturated, context)
  if (saturated === 0 || context.options.onClip === 'ignore') return
  context.warn(`clipping affected ${counted(saturated, 'sample')} at full scale (saturated); ${CLIP_FIX}`)
}
