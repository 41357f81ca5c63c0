// AAC through FAAD2, in the package @audio/decode-aac.
import { fail } from '../../base/errors.js'
import { decoding, FFMPEG_FIX, startPackage } from '../codecs/packages.js'
import { layoutInWavOrder, type AacPackage } from '../media/codecs/find-decoder.js'
import type { Decoded, OutsideDecoder, OutsideStream } from '../media/codecs/outside-decoder.js'
import { silentPacket } from './channels.js'
import type { AacConfig } from './config.js'

/** The package puts these channel configurations in WAV's order itself, and leaves the others as the packets have them. */
const SORTED_CONFIGURATIONS = [3, 4, 5, 6]

export async function startFaad(found: AacPackage, config: AacConfig, stream: OutsideStream): Promise<OutsideDecoder> {
  const { header, speakers, sampleRate } = stream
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
    // It gives mono twice over, in case parametric stereo follows.
    const isMono = speakers.length === 1 && channelData.length === 2
    if (decoded.sampleRate !== sampleRate || (channelData.length !== speakers.length && !isMono)) return undefined
    return order.map((channel) => channelData[channel])
  }

  return {
    decode: (packets) => new Promise((resolve) => resolve(packets.map(decodePacket))),
    flush: () => Promise.resolve([]),
    close: () => decoding('AAC', () => faad.free()),
  }
}
