// Opus and Vorbis outside Ogg.
import { fail } from '../../../base/errors.js'
import { createPacer } from '../../../checks/abort.js'
import { asciiBytes, joinBytes } from '../../bytes/binary.js'
import { checkDecoded } from '../../codecs/lossy.js'
import type { XiphCodec } from '../../ogg/codec.js'
import { LateDecoder } from '../../ogg/late-decoder.js'
import { opusCodec } from '../../ogg/opus.js'
import { openVorbis } from '../../ogg/vorbis.js'
import { splitLaced } from '../lacing.js'
import type { Codec, CreateDecoder } from '../track.js'

function codecOf(encoding: string, codec: XiphCodec): Codec {
  const createDecoder: CreateDecoder = ({ abort, warn, onInvalid }) => {
    const decoder = new LateDecoder(codec, createPacer(abort), warn)
    return {
      pass: (batch) => decoder.pass(batch),
      async decode(batch) {
        const { planes, lostFrames } = await decoder.decode(batch)
        if (lostFrames > 0) onInvalid(lostFrames)
        return [checkDecoded(planes)]
      },
      close: () => decoder.close(),
    }
  }
  return {
    encoding,
    signal: codec.signal,
    preSkip: codec.preSkip,
    createCounter() {
      const framesOf = codec.createCounter()
      return (packet) => (codec.isValid(packet) ? framesOf(packet) : undefined)
    },
    findDecoder: () => Promise.resolve(createDecoder),
  }
}

/** Some recorders leave the header out, which mono and stereo can do without. */
export function openOpusTrack(header: Uint8Array, channelCount: number): Codec {
  const plain = joinBytes([asciiBytes('OpusHead'), [1, channelCount], new Uint8Array(9)])
  return codecOf('opus', opusCodec(header.length > 0 ? header : plain))
}

/** `header` holds the three header packets, laced. */
export function openVorbisTrack(header: Uint8Array): Codec {
  const packets = splitLaced(header, 'xiph')
  if (packets?.length !== 3) fail('FormatError', 'the Vorbis headers are invalid; get another copy of the file')
  const codec = openVorbis(packets)
  return { ...codecOf('vorbis', codec), timeError: codec.granuleError }
}
