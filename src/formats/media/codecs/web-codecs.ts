// Decoding by the runtime's own AudioDecoder.
import { AudioError } from '../../../base/errors.js'
import { FFMPEG_FIX } from '../../codecs/packages.js'
import type { Decoded, OutsideDecoder, OutsideStream, StartDecoder } from './outside-decoder.js'

const STALL_TIMEOUT_MS = 10_000
/** The decoder wants rising timestamps, in microseconds, and nothing here reads them back. */
const TIMESTAMP_STEP = 20_000

class WebDecoder implements OutsideDecoder {
  readonly #name: string
  readonly #config: AudioDecoderConfig
  #decoder: AudioDecoder | undefined
  /** Packets that have no result yet. The decoder has been given the first `#sentCount`. */
  readonly #pending: Uint8Array[] = []
  #sentCount = 0
  #timestamp = 0
  readonly #results: Decoded[] = []
  #failure: AudioError | undefined
  #wake = (): void => {}

  constructor(name: string, config: AudioDecoderConfig) {
    this.#name = name
    this.#config = config
  }

  decode(packets: readonly Uint8Array[]): Promise<Decoded[]> {
    this.#pending.push(...packets)
    return this.#run(false)
  }

  flush(): Promise<Decoded[]> {
    return this.#run(true)
  }

  close(): void {
    if (this.#decoder?.state !== 'closed') this.#decoder?.close()
    this.#decoder = undefined
    this.#sentCount = 0
  }

  /** A flush would reset the decoder, so until the end this only waits for it to take the packets. */
  async #run(isEnd: boolean): Promise<Decoded[]> {
    while (this.#pending.length > 0 && !this.#failure) {
      try {
        if (await this.#send(isEnd)) break
      } catch (cause) {
        this.#fail('failed', cause)
      }
    }
    if (isEnd && this.#pending.length > 0) this.#fail('left out some of the audio')
    if (this.#failure) throw this.#failure
    return this.#results.splice(0)
  }

  /** Returns false if a packet broke the decoder, so that a new one must take the rest. */
  async #send(isEnd: boolean): Promise<boolean> {
    const decoder = (this.#decoder ??= this.#create())
    for (; this.#sentCount < this.#pending.length && decoder.state !== 'closed'; this.#sentCount++) {
      const timestamp = (this.#timestamp += TIMESTAMP_STEP)
      decoder.decode(new EncodedAudioChunk({ type: 'key', timestamp, data: this.#pending[this.#sentCount] }))
    }
    let isFlushed = !isEnd
    const onFlushed = (): void => {
      isFlushed = true
      this.#wake()
    }
    // A flush that fails also calls the error callback.
    if (isEnd) decoder.flush().then(onFlushed, () => {})
    const isBusy = (): boolean => !isFlushed || decoder.decodeQueueSize > 0 || decoder.state === 'closed'
    while (this.#decoder === decoder && !this.#failure && isBusy()) await this.#nextEvent()
    return this.#decoder === decoder
  }

  #nextEvent(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.#fail(`stood still for ${STALL_TIMEOUT_MS / 1000} s`), STALL_TIMEOUT_MS)
      this.#wake = () => {
        clearTimeout(timer)
        resolve()
      }
    })
  }

  #create(): AudioDecoder {
    const decoder = new AudioDecoder({
      output: (data) => {
        try {
          if (this.#decoder === decoder) this.#receive(data)
        } catch (cause) {
          this.#fail('failed', cause)
        } finally {
          data.close()
        }
      },
      error: (cause) => {
        if (this.#decoder !== decoder) return
        if (cause.name !== 'EncodingError') return this.#fail('failed', cause)
        this.close()
        this.#settle(undefined)
      },
    })
    decoder.ondequeue = () => this.#wake()
    decoder.configure(this.#config)
    return decoder
  }

  #receive(data: AudioData): void {
    const { numberOfChannels, numberOfFrames, sampleRate } = data
    if (sampleRate !== this.#config.sampleRate)
      return this.#fail(`gave ${sampleRate} Hz for ${this.#config.sampleRate} Hz`)
    const planes = Array.from({ length: numberOfChannels }, () => new Float32Array(numberOfFrames))
    planes.forEach((plane, planeIndex) => data.copyTo(plane, { planeIndex, format: 'f32-planar' }))
    this.#sentCount--
    this.#settle(planes)
  }

  #settle(result: Decoded): void {
    if (this.#pending.shift()) this.#results.push(result)
    else if (result) this.#fail('gave more audio than the packets hold')
    this.#wake()
  }

  #fail(what: string, cause?: unknown): void {
    const message = `this runtime's ${this.#name} decoder ${what}; ${FFMPEG_FIX}`
    this.#failure ??= new AudioError('UnsupportedError', message, { cause })
    this.#wake()
  }
}

/** Gives `undefined` if the runtime cannot decode the stream. */
export async function findWebCodecs(stream: OutsideStream): Promise<StartDecoder | undefined> {
  if (typeof AudioDecoder !== 'function') return undefined
  const { name, codec, header, sampleRate, speakers } = stream
  const config = { codec, description: header.slice(), sampleRate, numberOfChannels: speakers.length }
  try {
    const { supported } = await AudioDecoder.isConfigSupported(config)
    return supported ? () => Promise.resolve(new WebDecoder(name, config)) : undefined
  } catch {
    return undefined
  }
}
