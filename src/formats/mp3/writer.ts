// Encodes MP3 with LAME, and writes an info frame first so that readers can trim the audio to its exact length.
import { listChoices } from '../../base/describe.js'
import { allocatePlanes } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkNumber } from '../../checks/arguments.js'
import { joinBytes } from '../bytes/binary.js'
import type { ByteSink } from '../bytes/sink.js'
import { reflectedCrc16 } from '../codecs/crc.js'
import { inEvenBlocks } from '../codecs/even-blocks.js'
import { checkMonoOrStereo } from '../codecs/lossy.js'
import { createMediaEncoder } from '../codecs/media-encoders.js'
import type { EncodeContext, Encoder } from '../format.js'
import type { CodecOptions } from '../write-options.js'
import { bitratesOf, parseMpegHeader, SAMPLE_RATES, type MpegHeader } from './frame-header.js'
import { DECODER_DELAY, SEEK_POINTS, writeInfoFrame } from './info-frame.js'
import { mp3Tag } from './metadata.js'

const BLOCK_FRAMES = 8 * 1152
const ENCODER_DELAY = 576
/** LAME adds at least this much silence at the end, and then fills the last MPEG frame. */
const MIN_PADDING = 576
/** ffmpeg cannot trim both ends within one MPEG frame, so a shorter clip is delayed into the next with silence. */
const MIN_FRAMES = 1152 - ENCODER_DELAY - DECODER_DELAY
const DEFAULT_QUALITY = 8
const MAX_OFFSETS = 1024

function checkRate(sampleRate: number): void {
  const rates = SAMPLE_RATES.flat().sort((a, b) => a - b)
  if (rates.includes(sampleRate)) return
  const fix = `call resample(${rates.find((rate) => rate > sampleRate) ?? 48_000}) first`
  fail('UnsupportedError', `the sample rate is ${sampleRate} Hz and MP3 holds ${listChoices(rates)}; ${fix}`)
}

/** LAME's bitrate settings. The bitrate is checked here, since LAME would silently use the nearest allowed one. */
function modeOf({ bitrate, quality }: CodecOptions, sampleRate: number): object {
  if (bitrate === undefined) {
    // LAME's quality scale is reversed (0 is best), and excludes 10.
    return { vbrQuality: Math.min(9.999, 10 - checkNumber('quality', quality ?? DEFAULT_QUALITY, { min: 0, max: 10 })) }
  }
  if (quality !== undefined)
    fail(
      'ParameterError',
      'bitrate and quality are both given; keep bitrate for a constant rate, or quality for a variable one',
    )
  const maxBitrate = sampleRate < 16_000 ? 64 : Infinity
  // wasm-media-encoders does not support 56 and 144 kbit/s.
  const choices = bitratesOf(3, sampleRate < 32_000).filter(
    (rate) => rate <= maxBitrate && ![0, 56, 144].includes(rate),
  )
  return { bitrate: checkChoice(`bitrate, in kbit/s at ${sampleRate} Hz,`, bitrate, choices) }
}

/** Counts the MPEG frames written, and keeps evenly spaced byte offsets for the seek table. */
class FrameTally {
  count = 0
  decodedLength = 0
  byteCount = 0
  crc = 0
  #offsets: number[] = []
  #spacing = 1
  #rest: Uint8Array = new Uint8Array(0)

  add(bytes: Uint8Array): void {
    this.crc = reflectedCrc16(bytes, this.crc)
    let rest: Uint8Array = joinBytes([this.#rest, bytes])
    for (let header; (header = parseMpegHeader(rest, 0)) && header.byteLength <= rest.length;) {
      if (this.count++ % this.#spacing === 0 && this.#offsets.push(this.byteCount) === MAX_OFFSETS) {
        this.#offsets = this.#offsets.filter((_, i) => i % 2 === 0)
        this.#spacing *= 2
      }
      this.decodedLength += header.frameCount
      this.byteCount += header.byteLength
      rest = rest.subarray(header.byteLength)
    }
    this.#rest = rest
  }

  get offsets(): number[] {
    return Array.from(
      { length: SEEK_POINTS },
      (_, i) => this.#offsets[Math.floor((i * this.#offsets.length) / SEEK_POINTS)] ?? 0,
    )
  }
}

export async function createMp3Encoder(sink: ByteSink, context: EncodeContext): Promise<Encoder> {
  const { signal, options } = context
  const { sampleRate } = signal
  checkRate(sampleRate)
  // Without an output rate, LAME resamples at low bitrates.
  const settings = { channels: checkMonoOrStereo('MP3', signal), sampleRate, outputSampleRate: sampleRate as 48_000 }
  const encoder = await createMediaEncoder('audio/mpeg', { ...settings, ...modeOf(options, sampleRate) })
  await sink.write(mp3Tag(context))
  const infoPosition = sink.size
  const tally = new FrameTally()
  let first: Uint8Array | undefined
  let leadFrames = 0

  function infoFrame(firstFrame: Uint8Array, frameCount: number): Uint8Array {
    const { count, byteCount, offsets, crc } = tally
    const isConstant = options.bitrate !== undefined
    const delay = ENCODER_DELAY + leadFrames
    const padding = tally.decodedLength - delay - frameCount
    return writeInfoFrame(firstFrame, { isConstant, count, byteCount, offsets, crc, delay, padding })
  }

  /** What a pipe gets. LAME's padding follows from the length; the size does not, and Infinity stands for it. */
  function predictedInfoFrame(firstFrame: Uint8Array, frameCount: number): Uint8Array {
    const size = (parseMpegHeader(firstFrame, 0) as MpegHeader).frameCount
    const delay = ENCODER_DELAY + leadFrames
    const count = Math.ceil((delay + frameCount + MIN_PADDING) / size)
    const padding = count * size - delay - frameCount
    const isConstant = options.bitrate !== undefined
    return writeInfoFrame(firstFrame, { isConstant, count, byteCount: Infinity, offsets: [], crc: 0, delay, padding })
  }

  async function start(firstFrame: Uint8Array): Promise<void> {
    first = firstFrame
    if (sink.patch) await sink.write(infoFrame(firstFrame, 0))
    else if (context.frameCount !== undefined) await sink.write(predictedInfoFrame(firstFrame, context.frameCount))
  }

  async function write(bytes: Uint8Array): Promise<void> {
    if (bytes.length === 0) return
    if (!first) await start(bytes)
    tally.add(bytes)
    await sink.write(bytes)
  }

  return inEvenBlocks(signal, BLOCK_FRAMES, {
    async encode(planes) {
      if (!first && planes[0].length < MIN_FRAMES) {
        leadFrames = MIN_FRAMES
        await write(encoder.encode(allocatePlanes('f32', planes.length, leadFrames)))
      }
      await write(encoder.encode(planes))
    },
    async finish(frameCount) {
      await write(encoder.finish())
      if (first) await sink.patch?.(infoPosition, infoFrame(first, frameCount))
    },
  })
}
