import type { Speaker } from '../../value/layout.js'
import { FFMPEG_FIX } from '../codecs/packages.js'
import type { DecodeContext } from '../format.js'
import type { PeekPacket } from '../media/codecs/description.js'
import { findOutsideDecoder, layoutInWavOrder } from '../media/codecs/find-decoder.js'
import type { Codec } from '../media/track.js'
import { LOW_COMPLEXITY, PARAMETRIC_STEREO, parseAacConfig, SBR, writeAacConfig, type AacConfig } from './config.js'
import { AacDecoder } from './decoder.js'
import { startFaad } from './faad.js'
import { detectSbr } from './sbr.js'

/** SBR that the header does not mention goes only with a core up to this rate. */
const MAX_HALF_RATE = 24_000

/** Fills in what the header leaves open. Mono with SBR may turn to parametric stereo at any packet, so it counts as that. */
async function settle(stated: AacConfig, peek: PeekPacket): Promise<AacConfig> {
  const { coreRate, speakers } = stated
  const sbrRate = stated.sbrRate ?? (coreRate <= MAX_HALF_RATE && (await detectSbr(peek)) ? 2 * coreRate : 0)
  const hasParametricStereo = sbrRate > 0 && speakers.length === 1 && stated.hasParametricStereo !== false
  return { ...stated, sbrRate, hasParametricStereo }
}

function reportMono({ hasParametricStereo }: AacConfig, { warn, inform = warn }: DecodeContext): void {
  const loss = 'the package @audio/decode-aac cannot decode parametric stereo, so both channels got the mono mix'
  if (hasParametricStereo) warn(`the audio is HE-AAC v2 and ${loss}; for the stereo, ${FFMPEG_FIX}`)
  else inform(`the audio is mono HE-AAC or else HE-AAC v2, and ${loss}; for any stereo, ${FFMPEG_FIX}`)
}

/** `header` is an AudioSpecificConfig. Gives the name of the codec if it is a kind that we do not read. */
export async function openAac(header: Uint8Array, peek: PeekPacket): Promise<Codec | string> {
  const stated = parseAacConfig(header)
  if (typeof stated === 'string') return stated
  const config = await settle(stated, peek)
  const { objectType, coreRate, coreFrames, sbrRate, hasParametricStereo } = config
  const sampleRate = sbrRate || coreRate
  const packetFrames = (coreFrames * sampleRate) / coreRate
  const speakers: readonly Speaker[] = hasParametricStereo ? ['FL', 'FR'] : config.speakers
  const layout = layoutInWavOrder(speakers)
  const signal = { dtype: 'f32', sampleRate, channelCount: speakers.length, layout } as const
  const codec = `mp4a.40.${hasParametricStereo ? PARAMETRIC_STEREO : sbrRate ? SBR : objectType}`
  const stream = { name: 'AAC', codec, header: writeAacConfig(config), sampleRate, speakers } as const
  const canRestart = objectType === LOW_COMPLEXITY && !sbrRate
  return {
    encoding: 'aac',
    signal,
    coreRate,
    createCounter: () => () => packetFrames,
    async findDecoder() {
      const start = await findOutsideDecoder(
        stream,
        (found) => (context) => startFaad(found, config, stream, () => reportMono(stated, context)),
      )
      if (typeof start === 'string') return start
      return (context) =>
        new AacDecoder(() => start(context), { signal, packetFrames, canRestart, onInvalid: context.onInvalid })
    },
  }
}
