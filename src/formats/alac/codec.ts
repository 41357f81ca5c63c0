// Apple Lossless, decoded by the runtime or by the package @audio/decode-aac.
import { allocatePlane, DTYPES, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Speaker } from '../../value/layout.js'
import type { Signal } from '../../value/signal.js'
import { asciiAt, uintAt } from '../bytes/binary.js'
import { silentBlocks } from '../codecs/damage.js'
import { FFMPEG_FIX, startPackage } from '../codecs/packages.js'
import { findOutsideDecoder, layoutInWavOrder, type AacPackage } from '../media/codecs/find-decoder.js'
import type { Decoded, OutsideDecoder, OutsideStream, StartDecoder } from '../media/codecs/outside-decoder.js'
import type { Blocks, Codec, DecoderContext, TrackDecoder } from '../media/track.js'
import { framesOf, isWellFormed, type AlacConfig } from './packet.js'

const COOKIE_BYTES = 24
const MAX_PACKET_FRAMES = 1 << 16
/** For one to eight channels, in the order of the packets. */
const SPEAKERS = [
  'FC',
  'FL FR',
  'FC FL FR',
  'FC FL FR BC',
  'FC FL FR BL BR',
  'FC FL FR BL BR LFE',
  'FC FL FR BL BR BC LFE',
  'FC FLC FRC FL FR BL BR LFE',
]

/** The cookie may still be in its box, and that may follow a box that names the format. */
function cookieIn(header: Uint8Array): Uint8Array {
  let at = asciiAt(header, 4, 4) === 'frma' ? 12 : 0
  if (asciiAt(header, at + 4, 4) === 'alac') at += 12
  return header.subarray(at, at + COOKIE_BYTES)
}

function parseCookie(cookie: Uint8Array): AlacConfig {
  const [bitDepth, speed, firstMean, maxParameter, channelCount] = cookie.subarray(5)
  const [maxFrames, sampleRate] = [0, 20].map((at) => uintAt(cookie, at, 4, true))
  const isValid =
    cookie.length === COOKIE_BYTES &&
    [16, 20, 24, 32].includes(bitDepth) &&
    [maxFrames, sampleRate, channelCount, maxParameter].every((value) => value > 0) &&
    maxFrames <= MAX_PACKET_FRAMES &&
    maxParameter < 31 &&
    channelCount <= SPEAKERS.length
  if (!isValid) fail('FormatError', 'the ALAC header is invalid; get another copy of the file')
  return { maxFrames, bitDepth, speed, firstMean, maxParameter, channelCount, sampleRate }
}

async function startWithPackage(found: AacPackage, config: AlacConfig, stream: OutsideStream): Promise<OutsideDecoder> {
  const alac = await startPackage('@audio/decode-aac', () => found.decoder({ alac: stream.header }))
  const order = layoutInWavOrder(stream.speakers).speakers.map((speaker) => stream.speakers.indexOf(speaker))
  function decodePacket(packet: Uint8Array): Decoded {
    if (!isWellFormed(packet, config, framesOf(packet, config) ?? 0)) return undefined
    try {
      const { channelData } = alac.decode([packet])
      return order.map((channel) => channelData[channel])
    } catch {
      return undefined
    }
  }
  return {
    decode: (packets) => Promise.resolve(packets.map(decodePacket)),
    flush: () => Promise.resolve([]),
    close: () => alac.free(),
  }
}

/** Both decoders give levels, which hold up to 24 bits exactly. Gives `undefined` if one is past full scale. */
function toIntegers(levels: Float32Array, { dtype }: Signal): Plane | undefined {
  const scale = 2 ** (DTYPES[dtype].bits - 1)
  const plane = allocatePlane(dtype, levels.length)
  for (let i = 0; i < levels.length; i++) {
    if (!(levels[i] >= -1 && levels[i] < 1)) return undefined
    plane[i] = levels[i] * scale
  }
  return plane
}

function createDecoder(start: StartDecoder, signal: Signal, context: DecoderContext): TrackDecoder {
  let decoder: OutsideDecoder | undefined
  /** The lengths of the packets that have no result yet. */
  const owed: number[] = []
  function blocksOf(results: readonly Decoded[]): Blocks {
    return results.flatMap((levels): Blocks => {
      const length = owed.shift() ?? 0
      const planes = (levels ?? []).flatMap(
        (channel) => (channel.length === length && toIntegers(channel, signal)) || [],
      )
      if (planes.length === signal.channelCount) return [planes]
      context.onInvalid(length)
      return [...silentBlocks(signal, length)]
    })
  }
  return {
    pass: () => true,
    async decode({ packets, lengths }) {
      owed.push(...lengths)
      return blocksOf(await (decoder ??= await start(context)).decode(packets))
    },
    flush: async () => blocksOf((await decoder?.flush()) ?? []),
    close: () => decoder?.close(),
  }
}

export function openAlac(stated: Uint8Array): Codec {
  const header = cookieIn(stated)
  const config = parseCookie(header)
  const { bitDepth, channelCount, sampleRate } = config
  const speakers = SPEAKERS[channelCount - 1].split(' ') as Speaker[]
  const dtype = bitDepth === 16 ? 'i16' : bitDepth === 32 ? 'i32' : 'i24'
  const signal: Signal = { dtype, sampleRate, channelCount, layout: layoutInWavOrder(speakers) }
  const stream = { name: 'ALAC', codec: 'alac', header, sampleRate, speakers } as const
  return {
    encoding: 'alac',
    bitDepth,
    signal,
    createCounter: () => (packet) => framesOf(packet, config),
    async findDecoder() {
      if (bitDepth === 32) return `the audio is ALAC of 32 bits, and the decoders here keep only 24; ${FFMPEG_FIX}`
      const start = await findOutsideDecoder(stream, (found) => () => startWithPackage(found, config, stream))
      return typeof start === 'string' ? start : (context) => createDecoder(start, signal, context)
    },
  }
}
