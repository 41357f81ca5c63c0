import { kindOf } from '../base/describe.js'
import type { DType } from '../base/dtype.js'
import { reject } from '../checks/arguments.js'
import { planesOf } from '../value/value.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { isFields, readRecord, recordOf, type AudioRecord, type ChannelCodec } from './record.js'

/**
 * Audio as a message for a worker. Send it with `postMessage(message, message.buffers)`.
 *
 * @category Interchange
 * @api type
 */
export interface AudioTransferable<
  D extends DType = DType,
  C extends number = number,
  R extends number = number,
> extends AudioRecord<D, C, R> {
  /** A copy of each channel's raw samples. This is also the transfer list. */
  readonly buffers: ArrayBuffer[]
}

const BUFFER_CHANNELS: ChannelCodec<ArrayBuffer> = {
  writer: 'toTransferable',
  key: 'buffers',
  check(name, item, byteCount) {
    const length = kindOf(item) === 'ArrayBuffer' ? (item as ArrayBuffer).byteLength : undefined
    if (length === byteCount) return item as ArrayBuffer
    const fix = length === 0 ? ', and a message that has been sent is empty; call toTransferable() again' : ''
    return reject(name, item, `an ArrayBuffer of ${byteCount} bytes${fix}`)
  },
  copy: (_, buffer, bytes) => bytes.set(new Uint8Array(buffer)),
}

/**
 * A copy of this audio that `postMessage` can move to or from a worker. Sending it leaves this value whole. A slice copies
 * only its own frames.
 *
 * @example
 * ```ts
 * const message = sine({ frequency: 1, frames: 4, sampleRate: 4 }).toTransferable()
 * const received = structuredClone(message, { transfer: message.buffers })
 * AudioSamples.fromTransferable(received).channelData(0) // => [0, 1, 0, -1]
 * ```
 * @category Interchange
 * @api method
 */
export function toTransferable<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
): AudioTransferable<D, C, R> {
  const buffers = planesOf(audio).map((plane) => plane.slice().buffer)
  // The type stays mutable because the DOM's typings of postMessage refuse a readonly transfer list.
  Object.freeze(buffers)
  return Object.freeze({ ...recordOf(audio), buffers })
}

/**
 * Audio from what {@link AudioSamples.toTransferable} gave. The samples are copied, so the result never changes,
 * whatever becomes of the message.
 *
 * @throws `FormatError` if it is not such a message or has already been sent away, and `InvariantError` if a sample is
 * not finite or not within the dtype.
 * @example
 * ```ts
 * AudioSamples.fromTransferable(silence({ frames: 2, sampleRate: 8000 }).toTransferable()).frameCount // => 2
 * ```
 * @category Interchange
 * @api static
 */
export function fromTransferable<D extends DType = DType, C extends number = number, R extends number = number>(
  message: AudioTransferable<D, C, R>,
): AudioSamples<NoInfer<D>, NoInfer<C>, NoInfer<R>> {
  if (!isFields(message)) reject('message', message, 'what toTransferable() gives')
  return readRecord(message, BUFFER_CHANNELS) as AudioSamples<D, C, R>
}
