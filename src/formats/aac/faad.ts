// AAC through FAAD2, in the package @audio/decode-aac.
import { fail } from '../../base/errors.js'
import { decoding, FFMPEG_FIX, startPackage } from '../codecs/packages.js'
import { layoutInWavOrder, type AacPackage } from '../media/codecs/find-decoder.js'
import type { Decoded, OutsideDecoder, OutsideStream } from '../media/codecs/outside-decoder.js'
import { sharesTags, silentPacket } from './channels.js'
import { writeAacConfig, type AacConfig } from './config.js'

/** The package puts these channel configurations in WAV's order itself, and leaves the others as the packets have them. */
const SORTED_CONFIGURATIONS = [3, 4, 5, 6]

/** `onMono` is called where the package gives one channel for two, since it is built without parametric stereo. */
export async function startFaad(
  found: AacPackage,
  config: AacConfig,
  stream: OutsideStream,
  onMono: () => void,
): Promise<OutsideDecoder> {
  const { speakers, sampleRate } = stream
  // FAAD2 loses a channel of a program that shares tags. Under any other configuration it takes them as they come.
  const header =
    config.program && sharesTags(config)
      ? writeAacConfig({ ...config, program: undefined, configuration: 7 })
      : stream.header
  // Without a header it only loads its WebAssembly, so that a failure to do so is told from a header that it refuses.
  await startPackage('@audio/decode-aac', async () => (await found.decoder()).free())
  const faad = await found
    .decoder({ asc: header })
    .catch(() =>
      fail('UnsupportedError', `the package @audio/decode-aac does not take this kind of AAC; ${FFMPEG_FIX}`),
    )
  const isSorted = SORTED_CONFIGURATIONS.includes(config.configuration) || speakers.includes('unknown')
  const order = layoutInWavOrder(speakers).speakers.map((speaker, i) => (isSorted ? i : speakers.indexOf(speaker)))
  // FAAD2 gives nothing for the first packet that it decodes.
  decoding('AAC', () => faad.decode([silentPacket(config)]))

  function decodePacket(packet: Uint8Array): Decoded {
    const decoded = decoding('AAC', () => faad.decode([packet]))
    const { channelData } = decoded
    if (decoded.sampleRate !== sampleRate) return undefined
    if (config.hasParametricStereo && channelData.length === 1) {
      onMono()
      return [channelData[0], channelData[0]]
    }
    if (channelData.length !== speakers.length) return undefined
    return order.map((channel) => channelData[channel])
  }

  return {
    decode: (packets) => new Promise((resolve) => resolve(packets.map(decodePacket))),
    flush: () => Promise.resolve([]),
    close: () => decoding('AAC', () => faad.free()),
  }
}
