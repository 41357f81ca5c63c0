// From a container's description of a track to its codec. Each codec loads when it is first needed.
import { fail } from '../../../base/errors.js'
import { checkChannelLimit } from '../../../checks/limits.js'
import { defaultLayout } from '../../../value/layout.js'
import type { Signal } from '../../../value/signal.js'
import { FFMPEG_FIX } from '../../codecs/packages.js'
import type { Codec } from '../track.js'
import type { CodecDescription, PeekPacket } from './description.js'

function statedSignal({ sampleRate, channelCount, layout }: CodecDescription): Signal {
  if (!Number.isInteger(sampleRate) || sampleRate < 1 || sampleRate >= 2 ** 32 || !(channelCount >= 1)) {
    fail(
      'FormatError',
      `the audio track states ${channelCount} channels at ${sampleRate} Hz; get another copy of the file`,
    )
  }
  checkChannelLimit(channelCount)
  return { dtype: 'f32', sampleRate, channelCount, layout: layout ?? defaultLayout(channelCount, 'interleaved') }
}

/** `name` is the container, as messages name it. */
export async function openCodec(name: string, description: CodecDescription, peek: PeekPacket): Promise<Codec> {
  const { encoding, header = new Uint8Array(0), pcm } = description
  function foreign(codec: string): Codec {
    const problem = `this ${name} file uses the codec ${codec}, which is not built in`
    return {
      encoding,
      signal: statedSignal(description),
      findDecoder: () => Promise.resolve(`${problem}; ${FFMPEG_FIX}`),
    }
  }
  if (pcm) return (await import('./pcm.js')).openPcm(pcm, statedSignal(description))
  switch (encoding) {
    case 'opus':
      return (await import('./xiph.js')).openOpusTrack(header, description.channelCount)
    case 'vorbis':
      return (await import('./xiph.js')).openVorbisTrack(header)
    case 'flac':
      return (await import('./flac.js')).openFlac(header, await peek(0))
    case 'mp3':
      return (
        (await (await import('./mpeg.js')).openMpeg(peek)) ?? foreign('MP3 without a valid frame of a usual bitrate')
      )
    case 'alac':
      return (await import('../../alac/codec.js')).openAlac(header)
    case 'aac': {
      const codec = await (await import('../../aac/codec.js')).openAac(header, peek)
      return typeof codec === 'string' ? foreign(codec) : codec
    }
    default:
      return foreign(encoding)
  }
}
