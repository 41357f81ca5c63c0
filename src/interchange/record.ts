// What the JSON and transferable forms share: every field of the audio except its samples.
import { bytesOfPlane } from '../base/bytes.js'
import { kindOf } from '../base/describe.js'
import { allocatePlane, DTYPES, type DType, type Plane } from '../base/dtype.js'
import { AudioError, fail } from '../base/errors.js'
import { checkChoice, checkDType, checkInteger, checkSampleRate, reject } from '../checks/arguments.js'
import { checkLayout, SAMPLE_ORDERS, type Layout, type SampleOrder, type Speaker } from '../value/layout.js'
import { checkSize } from '../checks/limits.js'
import { inChannel } from '../value/raw-samples.js'
import { createAudio } from '../value/value.js'
import { firstInvalidSample } from '../dsp/planes/validity.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'

const FORMAT = 'audio-samples'
const VERSION = 1

/**
 * The fields that {@link AudioJson} and {@link AudioTransferable} share.
 *
 * @category Interchange
 * @api type
 */
export interface AudioRecord<D extends DType = DType, C extends number = number, R extends number = number> {
  /** Marks the object as audio of this library. */
  readonly format: 'audio-samples'
  /** The version of the format. Every later release reads version 1. */
  readonly version: 1
  /** How the samples are stored. */
  readonly dtype: D
  /** Frames per second. */
  readonly sampleRate: R
  /** The number of channels. */
  readonly channelCount: C
  /** The number of frames. */
  readonly frameCount: number
  /** The layout without its name, which follows from the speakers. */
  readonly layout: {
    /** One position per channel. */
    readonly speakers: readonly Speaker[]
    /** The order that the samples originally had. In this record they are always planar. */
    readonly order: SampleOrder
  }
  /** How many samples were clipped in producing this audio. */
  readonly saturated: number
}

export function recordOf<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
): AudioRecord<D, C, R> {
  const { dtype, sampleRate, channelCount, frameCount, saturated } = audio
  const layout = Object.freeze({ speakers: audio.layout.speakers, order: audio.layout.order })
  return { format: FORMAT, version: VERSION, dtype, sampleRate, channelCount, frameCount, layout, saturated }
}

/** How one form of record holds each channel's bytes. */
export interface ChannelCodec<Item> {
  /** The call that writes this form. */
  readonly writer: string
  /** The field that lists the channels. */
  readonly key: string
  /** Runs on every channel before anything is allocated, so that a false `frameCount` costs nothing. */
  check(name: string, item: unknown, byteCount: number): Item
  copy(name: string, item: Item, bytes: Uint8Array): void
}

type Fields = Readonly<Record<string, unknown>>

export const isFields = (value: unknown): value is Fields => kindOf(value) === 'Object'

function checkList(name: string, list: unknown, length: number): unknown[] {
  if (Array.isArray(list) && list.length === length) return Array.from(list as unknown[])
  return reject(name, list, `a list of ${length}, one per channel`)
}

function checkRecordLayout(layout: unknown, channelCount: number): Layout {
  if (!isFields(layout)) return reject('layout', layout, 'an object with speakers and order')
  const speakers = checkList('layout.speakers', layout.speakers, channelCount)
  return checkLayout(speakers, channelCount, checkChoice('layout.order', layout.order, SAMPLE_ORDERS))
}

function checkSamplesOf(plane: Plane, dtype: DType, channel: number): Plane {
  const index = firstInvalidSample(plane, dtype)
  if (index < 0) return plane
  const sample = `${inChannel(channel)(index)} is ${plane[index]}`
  const fix = 'fix it where it was written'
  return fail('InvariantError', `${sample}, and every sample must be finite and within ${dtype}; ${fix}`)
}

function readFields<Item>(record: unknown, codec: ChannelCodec<Item>): AudioSamples {
  if (!isFields(record)) return reject('the content', record, 'an object')
  checkChoice('format', record.format, [FORMAT])
  const version = checkInteger('version', record.version, { min: 1 })
  if (version > VERSION) {
    const problem = `this is version ${version} of the format, and this release reads up to version ${VERSION}`
    fail('UnsupportedError', `${problem}; upgrade audio-samples`)
  }
  const dtype = checkDType(record.dtype as DType)
  const sampleRate = checkSampleRate(record.sampleRate)
  const channelCount = checkInteger('channelCount', record.channelCount, { min: 1 })
  const frameCount = checkInteger('frameCount', record.frameCount, { min: 1 })
  const saturated = checkInteger('saturated', record.saturated, { min: 0 })
  checkSize(channelCount, frameCount)
  const layout = checkRecordLayout(record.layout, channelCount)
  const planes = checkList(codec.key, record[codec.key], channelCount)
    .map((item, channel) => codec.check(`${codec.key}[${channel}]`, item, frameCount * DTYPES[dtype].bytes))
    .map((item, channel) => {
      const plane = allocatePlane(dtype, frameCount)
      codec.copy(`${codec.key}[${channel}]`, item, bytesOfPlane(plane))
      return checkSamplesOf(plane, dtype, channel)
    })
  return createAudio({ dtype, sampleRate, layout, planes, saturated })
}

/** Unknown fields are ignored. A wrong one is a fault of the data, not of the call, and so a FormatError. */
export function readRecord<Item>(record: unknown, codec: ChannelCodec<Item>): AudioSamples {
  try {
    return readFields(record, codec)
  } catch (error) {
    if (!(error instanceof AudioError) || error._tag !== 'ParameterError') throw error
    return fail('FormatError', `this is not what ${codec.writer}() gives: ${error.message}`)
  }
}
