// libopus's encoder. Each file gets a WebAssembly instance of its own, whose memory goes when the file is done.
import { bytesOfBase64 } from '../../base/base64.js'
import type { Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { BINARY_BASE64, EXPORT_NAMES } from './libopus.generated.js'
import { guarded } from './packages.js'

interface Exports {
  readonly memory: WebAssembly.Memory
  start(): void
  allocate(byteCount: number): number
  create(sampleRate: number, channelCount: number, application: number, errorAt: number): number
  control(state: number, request: number, value: number): number
  lookAhead(state: number): number
  encode(state: number, samplesAt: number, frameCount: number, packetAt: number, maxBytes: number): number
}

export interface StreamSettings {
  readonly channelCount: number
  /** In bit/s. */
  readonly bitrate: number
}

/** One mono or stereo Opus stream. */
export interface StreamEncoder {
  /** The encoder's delay, in frames at its own rate. */
  readonly lookAhead: number
  /** Makes a packet of one Opus frame. Shorter planes are filled up with silence. */
  encode(planes: readonly Plane[]): Uint8Array
}

/** The binary's stack is too small for packets over 20 ms. */
export const PACKETS_PER_SECOND = 50
const APPLICATION_AUDIO = 2049
const SET_BITRATE = 4002
const SET_COMPLEXITY = 4010
const MAX_COMPLEXITY = 10
const MAX_PACKET_BYTES = 1276

let compiled: WebAssembly.Module | undefined

function failInside(): never {
  throw new Error('libopus stopped')
}

async function instantiate(): Promise<Exports> {
  try {
    compiled ??= await WebAssembly.compile(bytesOfBase64(BINARY_BASE64))
    // It calls out only to print a failed assertion, to exit, or for more memory than 255 channels need.
    const imports: Record<string, WebAssembly.ModuleImports> = {}
    for (const { module, name } of WebAssembly.Module.imports(compiled)) (imports[module] ??= {})[name] = failInside
    const { exports } = await WebAssembly.instantiate(compiled, imports)
    const named = Object.entries(EXPORT_NAMES).map(([name, letter]) => [name, exports[letter]])
    return Object.fromEntries(named) as Exports
  } catch (cause) {
    const fix = "in a content security policy allow 'wasm-unsafe-eval'"
    return fail('UnsupportedError', `the Opus encoder did not start; ${fix}`, cause)
  }
}

function encoding<A>(job: () => A): A {
  return guarded('UnsupportedError', 'the Opus encoder failed on this audio; write FLAC or WAV', job)
}

export async function createStreamEncoders(
  sampleRate: number,
  streams: readonly StreamSettings[],
): Promise<StreamEncoder[]> {
  const opus = await instantiate()
  const frameCount = sampleRate / PACKETS_PER_SECOND
  const checked = (result: number): number => (result < 0 ? failInside() : result)
  return encoding(() => {
    opus.start()
    const samplesAt = opus.allocate(2 * frameCount * Float32Array.BYTES_PER_ELEMENT)
    const packetAt = opus.allocate(MAX_PACKET_BYTES)
    const packet = new Uint8Array(opus.memory.buffer, packetAt, MAX_PACKET_BYTES)
    return streams.map(({ channelCount, bitrate }) => {
      const state = opus.create(sampleRate, channelCount, APPLICATION_AUDIO, packetAt) || failInside()
      checked(opus.control(state, SET_BITRATE, bitrate))
      checked(opus.control(state, SET_COMPLEXITY, MAX_COMPLEXITY))
      const samples = new Float32Array(opus.memory.buffer, samplesAt, channelCount * frameCount)
      return {
        lookAhead: checked(opus.lookAhead(state)),
        encode(planes) {
          samples.fill(0)
          planes.forEach((plane, channel) => {
            for (let i = 0; i < plane.length; i++) samples[i * channelCount + channel] = plane[i]
          })
          const length = encoding(() => checked(opus.encode(state, samplesAt, frameCount, packetAt, packet.length)))
          return packet.slice(0, length)
        },
      }
    })
  })
}
