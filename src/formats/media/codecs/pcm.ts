import { planesToFill } from '../../../base/uncleared.js'
import { dtypeOfPcm, type PcmFormat } from '../../../dsp/pcm/format.js'
import { decodePcm, nonFiniteHandler } from '../../../dsp/pcm/transcode.js'
import type { Signal } from '../../../value/signal.js'
import { joinBytes } from '../../bytes/binary.js'
import type { Codec, CreateDecoder } from '../track.js'

export function openPcm(format: PcmFormat, stated: Signal): Codec {
  const dtype = dtypeOfPcm(format)
  const frameBytes = format.width * stated.channelCount
  const createDecoder: CreateDecoder = ({ nonFinite, position }) => ({
    pass: () => true,
    decode({ packets, frameCount: count }) {
      const planes = planesToFill(dtype, stated.channelCount, count)
      decodePcm(joinBytes(packets), format, { planes, dtype, start: 0, count }, nonFiniteHandler(nonFinite, position()))
      return [planes]
    },
  })
  return {
    encoding: format.kind === 'signed' || format.kind === 'unsigned' ? 'pcm' : format.kind,
    bitDepth: 8 * format.width,
    signal: { ...stated, dtype },
    createCounter: () => (packet) => (packet.length % frameBytes === 0 ? packet.length / frameBytes : undefined),
    findDecoder: () => Promise.resolve(createDecoder),
  }
}
