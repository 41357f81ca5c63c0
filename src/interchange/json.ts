import type { AudioSamples } from '../api/audio-samples.generated.js'
import { base64Length, decodeBase64, encodeBase64 } from '../base/base64.js'
import { bytesOfPlane } from '../base/bytes.js'
import { DTYPES } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { reject } from '../checks/arguments.js'
import { planesOf } from '../value/value.js'
import { MAX_TEXT_LENGTH } from './csv/writer.js'
import { isFields, readRecord, recordOf, type AudioRecord, type ChannelCodec } from './record.js'

/**
 * Audio as plain JSON data.
 *
 * @category Interchange
 * @api type
 */
export interface AudioJson extends AudioRecord {
  /** Each channel's raw samples as little-endian bytes, in padded base64. An `i24` sample takes four bytes. */
  readonly channels: readonly string[]
}

/** An upper bound on the JSON length of every field except `channels`, with 1,024 speakers. */
const FIELDS_LENGTH = 1 << 16

const BASE64_CHANNELS: ChannelCodec<string> = {
  writer: 'toJSON',
  key: 'channels',
  check(name, item, byteCount) {
    if (typeof item === 'string' && item.length === base64Length(byteCount)) return item
    return reject(name, item, `${base64Length(byteCount)} characters of base64, to match frameCount and dtype`)
  },
  copy(name, text, bytes) {
    if (!decodeBase64(text, bytes)) reject(name, text, `the padded base64 of ${bytes.length} bytes`)
  },
}

/**
 * This audio as plain data, which `JSON.stringify` asks for by itself. Nothing is lost: every bit of every sample, the
 * layout and the `saturated` count come back from {@link AudioSamples.fromJSON}, in this release and every later one.
 *
 * @throws `LimitError` if the text would pass the 512 MiB that a string holds.
 * @example
 * ```ts
 * AudioSamples.fromMono(Int16Array.of(1, -1), { sampleRate: 8000 }).toJSON().channels // => ['AQD//w==']
 * ```
 * @category Interchange
 * @api method
 */
export function toJSON(audio: AudioSamples): AudioJson {
  const length = audio.channelCount * base64Length(audio.frameCount * DTYPES[audio.dtype].bytes)
  if (length + FIELDS_LENGTH > MAX_TEXT_LENGTH) {
    const fix = 'use toNpy() or write()'
    fail('LimitError', `${length} characters of base64 is more than the 512 MiB that a string holds; ${fix}`)
  }
  const channels = Object.freeze(planesOf(audio).map((plane) => encodeBase64(bytesOfPlane(plane))))
  return Object.freeze({ ...recordOf(audio), channels })
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''))
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error
    return fail('FormatError', `the text is not JSON (${error.message}); pass all of what JSON.stringify(audio) gave`)
  }
}

/**
 * Audio from what {@link AudioSamples.toJSON} gave, or from its JSON text. Every field is checked, and unknown fields
 * are ignored, so you may add your own.
 *
 * @throws `FormatError` if it is not such data, `UnsupportedError` if a later release wrote it in a later version of
 * the format, and `InvariantError` if a sample is not finite or not within the dtype.
 * @example
 * ```ts
 * const audio = whiteNoise({ frames: 9, sampleRate: 8000, seed: 1 })
 * AudioSamples.fromJSON(JSON.stringify(audio)).equals(audio) // => true
 * ```
 * @category Interchange
 * @api static
 */
export function fromJSON(json: unknown): AudioSamples {
  if (typeof json === 'string') return readRecord(parse(json), BASE64_CHANNELS)
  return isFields(json) ? readRecord(json, BASE64_CHANNELS) : reject('json', json, 'what toJSON() gives, or its text')
}
