import type { AudioSamples } from '../api/audio-samples.generated.js'
import { withSource } from '../base/boundary.js'
import { asBytes } from '../base/bytes.js'
import { DTYPES, type DType } from '../base/dtype.js'
import { planesToFill } from '../base/uncleared.js'
import { reject } from '../checks/arguments.js'
import { checkSize } from '../checks/limits.js'
import type { FromOption } from '../checks/option-types.js'
import type { FrameRange } from '../checks/time.js'
import { createWarn } from '../checks/warnings.js'
import { joinBlocks } from '../dsp/planes/compute.js'
import type { Coding } from '../formats/chunks/coding.js'
import { readableCoding, signalOfContainer } from '../formats/chunks/container.js'
import { parseBytes } from '../formats/chunks/parser.js'
import { joiningTo, measureParts, openFirstPart, partsWithin, totalFrames, type Part } from '../formats/chunks/parts.js'
import { findHead } from '../formats/finding/find-head.js'
import { parseWav } from '../formats/wav/parse.js'
import type { Rendered } from '../kernels/driver.js'
import { reformatting } from '../operations/conversion/reformat.js'
import { collectFlow } from '../pipeline/collect.js'
import { apply } from '../pipeline/on-values.js'
import { startRun } from '../pipeline/run.js'
import { signalOf, type Signal } from '../value/signal.js'
import { createAudio, type AudioParts } from '../value/value.js'
import type { AudioSource } from './reading/open-source.js'
import { checkReadOptions, DECODE_KEYS, type DecodeWavOptions, type ReadOptions } from './reading/options.js'
import { flowOfReader } from './reading/reader-flow.js'
import { checkMaxSamples, checkReadRange, openReader, type Reader } from './reading/reader.js'

/** The dtype to decode into. A wider one is left to a pending conversion, so 16-bit audio stays 16 bits in memory. */
function dtypeToStore(
  signal: Signal,
  { dtype = signal.dtype, channels, sampleRate }: DecodeWavOptions,
): DType | undefined {
  if (reformatting(signal, { channels, sampleRate }).length > 0) return undefined
  return DTYPES[dtype].bytes > DTYPES[signal.dtype].bytes ? signal.dtype : dtype
}

function reformatted<D extends DType, C extends number, R extends number>(
  audio: AudioSamples,
  options: DecodeWavOptions,
): AudioSamples<D, C, R> {
  return reformatting(audio, options).reduce<AudioSamples>(apply, audio) as AudioSamples<D, C, R>
}

async function readAll(reader: Reader, options: ReadOptions): Promise<AudioSamples> {
  const { channelCount, frameCount, fill } = reader
  const dtype = dtypeToStore(reader, options)
  if (dtype && fill && frameCount !== undefined) {
    checkSize(channelCount, frameCount)
    const planes = planesToFill(dtype, channelCount, frameCount)
    return createAudio({ ...signalOf(reader), dtype, planes, saturated: await fill(planes, dtype) })
  }
  const flow = flowOfReader(reader, { take: () => Promise.resolve(reader) }, dtype ? { dtype } : options)
  return collectFlow(flow, startRun(flow, { signal: options.signal }))
}

/**
 * Reads an audio file, whose format is found from its content. Without options you get what the file holds, in the
 * narrowest dtype that loses nothing. Options convert while reading, and narrow the type. `start` seeks.
 * A damaged but readable file gives its whole frames and a warning.
 *
 * @throws `FormatError` if it is not audio, or is too damaged. `UnsupportedError` for a codec with no decoder here.
 * `InvariantError` if it has no frames, or a sample is not finite. `ParameterError` if the range is past its end.
 * `IoError` if it cannot be opened, or on abort. `LimitError` if it is too long for one value, or for `maxSamples`.
 * @example
 * ```ts
 * const speech = await read('interview.wav', { dtype: 'f32', channels: 1, sampleRate: 16_000, start: 1, end: 3 })
 * speech.frameCount // => 32000
 * ```
 * @category Files
 * @api function
 */
export async function read<D extends DType = DType, C extends number = number, R extends number = number>(
  source: AudioSource,
  options?: ReadOptions<D, C, R>,
): Promise<
  AudioSamples<FromOption<'dtype', D, DType>, FromOption<'channels', C, number>, FromOption<'sampleRate', R, number>>
> {
  const checked = checkReadOptions(options)
  const reader = await openReader(source, checked)
  try {
    return reformatted(await readAll(reader, checked), checked)
  } catch (error) {
    throw withSource(error, reader.path)
  } finally {
    await reader.close()
  }
}

function decodeRange(
  data: Uint8Array,
  coding: Coding,
  { start, end }: FrameRange,
  signal: Signal,
): Partial<AudioParts> & Rendered {
  const first = start - (start % coding.blockFrames)
  const bytes = data.subarray((first / coding.blockFrames) * coding.blockBytes)
  if (!coding.decodeInto) {
    const planes = coding.decode(bytes, end - first, first).map((plane) => plane.subarray(start - first))
    return { dtype: coding.dtype, planes, saturated: 0 }
  }
  const { dtype, channelCount } = signal
  const planes = planesToFill(dtype, channelCount, end - start)
  return { planes, saturated: coding.decodeInto(bytes, { planes, dtype, start: 0, count: end - start }, start) }
}

/**
 * {@link read} for the bytes of a WAV or W64 file, without a promise.
 *
 * @throws As `read` does, and `FormatError` for any other format.
 * @example
 * ```ts
 * const bytes = encodeWav(AudioSamples.fromMono(Int16Array.of(0, 16384), { sampleRate: 8000 }))
 * decodeWav(bytes, { dtype: 'f32' }).channelData(0) // => [0, 0.5]
 * ```
 * @category Files
 * @api function
 */
export function decodeWav<D extends DType = DType, C extends number = number, R extends number = number>(
  bytes: Uint8Array | ArrayBuffer,
  options?: DecodeWavOptions<D, C, R>,
): AudioSamples<FromOption<'dtype', D, DType>, FromOption<'channels', C, number>, FromOption<'sampleRate', R, number>> {
  const checked = checkReadOptions(options, DECODE_KEYS)
  const file = asBytes(bytes) ?? reject('bytes', bytes, 'a Uint8Array or an ArrayBuffer; read() takes other sources')
  const { start, warnings } = parseBytes(findHead(), file)
  const context = {
    warn: createWarn(checked),
    start,
    nonFinite: checked.nonFinite ?? 'error',
    input: { size: file.length, seekable: true },
    wantsMetadata: false,
  }
  const first = parseBytes(openFirstPart(parseWav, context), file)
  for (const warning of warnings) context.warn(warning)
  readableCoding(first.container)
  const parts = parseBytes(measureParts(parseWav, context, first), file)
  const joining = parts.length > 1 ? joiningTo(first, { ...context, channels: checked.channels }) : undefined
  const stored = joining?.signal ?? signalOfContainer(first.container)
  const range = checkReadRange(checked, stored.sampleRate, totalFrames(parts))
  checkMaxSamples(stored, checked, range.end - range.start, range.end - range.start)
  checkSize(stored.channelCount, range.end - range.start)
  const decode = ({ container }: Part, within: FrameRange, dtype?: DType): Partial<AudioParts> & Rendered => {
    const signal = signalOfContainer(container)
    const data = file.subarray(container.dataStart)
    return decodeRange(data, readableCoding(container), within, { ...signal, dtype: dtype ?? signal.dtype })
  }
  if (!joining) {
    const dtype = dtypeToStore(stored, checked) ?? stored.dtype
    return reformatted(createAudio({ ...stored, dtype, ...decode(first, range, dtype) }), checked)
  }
  const blocks = partsWithin(parts, range).map(([part, within]) => joining.fit(part)(decode(part, within).planes))
  return reformatted(createAudio({ ...stored, planes: joinBlocks(blocks, stored.dtype) }), checked)
}
