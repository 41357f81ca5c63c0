// Writes Ogg Vorbis. The encoder's packets are repacked into new pages, so that the tags can be added.
import { fail } from '../../base/errors.js'
import { checkNumber } from '../../checks/arguments.js'
import { asciiBytes, joinBytes } from '../bytes/binary.js'
import type { ByteSink } from '../bytes/sink.js'
import { inEvenBlocks } from '../codecs/even-blocks.js'
import { checkMonoOrStereo } from '../codecs/lossy.js'
import { createMediaEncoder } from '../codecs/media-encoders.js'
import type { EncodeContext, Encoder } from '../format.js'
import { oggComment } from './metadata.js'
import { PacketJoiner, PageWriter } from './packets.js'
import { pageLength, parsePage } from './pages.js'
import { SerialHash } from './serial.js'
import { COMMENT_PREFIX, openVorbis } from './vorbis.js'

const BLOCK_FRAMES = 8192
const DEFAULT_QUALITY = 6
const MAX_RATE = 200_000
const PAGE_BYTES = 4096
const PAGE_PACKETS = 200
const HEADER_COUNT = 3

/** Lays the packets out so that every reader finds the exact length. */
class VorbisMuxer {
  readonly #joiner = new PacketJoiner()
  readonly #pages: PageWriter
  readonly #comment: Uint8Array
  #framesOf: ((packet: Uint8Array) => number) | undefined
  #packets: Uint8Array[] = []
  #byteCount = 0
  #granule = 0
  #isFirstPage = true

  constructor(serial: number, comment: Uint8Array) {
    this.#pages = new PageWriter(serial)
    this.#comment = comment
  }

  /** Takes whole pages from the encoder. */
  add(bytes: Uint8Array): Uint8Array {
    const written: Uint8Array[] = []
    for (let at = 0, page; (page = parsePage(bytes, at)); at += pageLength(page)) {
      for (const packet of this.#joiner.add(page)) written.push(...this.#take(packet))
    }
    return joinBytes(written)
  }

  finish(frameCount: number): Uint8Array {
    const first = this.#isFirstPage ? this.#pages.write(this.#packets.splice(0, 1), 0) : []
    return joinBytes([first, this.#pages.write(this.#packets, frameCount, true)])
  }

  #take(packet: Uint8Array): Uint8Array[] {
    if (!this.#framesOf) {
      if (this.#packets.push(packet) < HEADER_COUNT) return []
      this.#framesOf = openVorbis(this.#packets).createCounter()
      const [identification, , setup] = this.#packets.splice(0)
      return [this.#pages.write([identification], 0), this.#pages.write([this.#comment, setup], 0)]
    }
    // ffmpeg misjudges the length when the first page of audio is also the last, so the first is kept short.
    const isFull = this.#byteCount >= PAGE_BYTES || this.#packets.length >= (this.#isFirstPage ? 2 : PAGE_PACKETS)
    const pages = isFull ? [this.#pages.write(this.#packets.splice(0), this.#granule)] : []
    if (isFull) {
      this.#byteCount = 0
      this.#isFirstPage = false
    }
    this.#packets.push(packet)
    this.#byteCount += packet.length
    this.#granule += this.#framesOf(packet)
    return pages
  }
}

export async function createVorbisEncoder(sink: ByteSink, context: EncodeContext): Promise<Encoder> {
  const { signal, options } = context
  const { sampleRate } = signal
  const vbrQuality = checkNumber('quality', options.quality ?? DEFAULT_QUALITY, { min: 0, max: 10 })
  const channels = checkMonoOrStereo('Ogg Vorbis', signal)
  if (sampleRate > MAX_RATE) {
    const fix = 'write FLAC, or call resample() first'
    fail('UnsupportedError', `the sample rate is ${sampleRate} Hz and Vorbis is written at up to ${MAX_RATE}; ${fix}`)
  }
  const comment = joinBytes([asciiBytes(COMMENT_PREFIX), oggComment(context, 'Ogg Vorbis'), [1]])
  const encoder = await createMediaEncoder('audio/ogg', { channels, sampleRate, vbrQuality, oggSerialNo: 0 })
  const hash = new SerialHash(joinBytes([comment, asciiBytes(`${channels} ${sampleRate} ${vbrQuality}`)]))
  /** What the encoder gave before the serial number was known. */
  const waiting: Uint8Array[] = []
  let muxer: VorbisMuxer | undefined
  return inEvenBlocks(signal, BLOCK_FRAMES, {
    async encode(planes) {
      if (!muxer) hash.add(planes)
      waiting.push(encoder.encode(planes).slice())
      if (!hash.isSettled) return
      muxer ??= new VorbisMuxer(hash.serial, comment)
      await sink.write(muxer.add(joinBytes(waiting.splice(0))))
    },
    finish(frameCount) {
      muxer ??= new VorbisMuxer(hash.serial, comment)
      return sink.write(joinBytes([muxer.add(joinBytes([...waiting, encoder.finish()])), muxer.finish(frameCount)]))
    },
  })
}
