// Makes a format's reader of its demuxer.
import { AudioError, fail } from '../../base/errors.js'
import { createPacer } from '../../checks/abort.js'
import type { ByteSource } from '../bytes/source.js'
import { GapFiller } from '../codecs/damage.js'
import { PartJoiner } from '../codecs/part-joiner.js'
import { decoderOfStretches, type Stretch } from '../codecs/stretches.js'
import type { DecodeContext, Decoder, FormatReader, Header } from '../format.js'
import { batchesOf, type TrackReading } from './batches.js'
import { trackStretches } from './track-audio.js'
import type { DemuxContext, Demuxer, Track } from './track.js'

export type OpenDemuxer = (source: ByteSource, context: DemuxContext) => Promise<Demuxer>

async function* tracksOf(demuxer: Demuxer): AsyncGenerator<Track> {
  for (let track: Track | undefined = demuxer.first; track; track = await demuxer.nextTrack()) yield track
}

function statedLength({ duration = NaN, codec }: Track): number | undefined {
  const frameCount = Math.round(duration * codec.signal.sampleRate)
  return Number.isSafeInteger(frameCount) && frameCount > 0 ? frameCount : undefined
}

/** `name` is the container, as messages name it. */
export function createMediaReader(name: string, openDemuxer: OpenDemuxer): FormatReader {
  function startReading({ first }: Demuxer, { warn, abort }: DecodeContext, isLive: boolean): Omit<TrackReading, 'at'> {
    return { name, isLive, gaps: new GapFiller(first.codec.signal, warn), pace: createPacer(abort) }
  }

  /** Counts as far as reading would get. The first part of a file can be described though a later one cannot be read. */
  async function countFrames(demuxer: Demuxer, context: DecodeContext): Promise<number> {
    const reading = startReading(demuxer, context, false)
    const joiner = new PartJoiner(name, demuxer.first.codec.signal, context)
    let at = 0
    try {
      for await (const track of tracksOf(demuxer)) {
        joiner.fit(track.codec.signal, track.position)
        for await (const { end } of batchesOf(track, { ...reading, at })) at = end
      }
    } catch (error) {
      if (at === 0 || !(error instanceof AudioError) || !['UnsupportedError', 'FormatError'].includes(error._tag))
        throw error
      context.warn(`the length is of the audio before this: ${error.message}`)
    }
    return at
  }

  async function info(source: ByteSource, context: DecodeContext): Promise<Header> {
    const demuxer = await openDemuxer(source, { ...context, wantsMetadata: true })
    try {
      const { format, first } = demuxer
      const { encoding, bitDepth, signal, createCounter } = first.codec
      const readable = typeof (await first.codec.findDecoder()) !== 'string'
      const counted = await countFrames(demuxer, context)
      const frameCount = createCounter ? counted : statedLength(first)
      return { format, encoding, bitDepth, signal, frameCount, metadata: demuxer.metadata(), readable }
    } finally {
      await demuxer.close?.()
    }
  }

  async function decode(source: ByteSource, context: DecodeContext): Promise<Decoder> {
    const demuxer = await openDemuxer(source, { ...context, wantsMetadata: false })
    const found = await demuxer.first.codec.findDecoder()
    if (typeof found === 'string') {
      await demuxer.close?.()
      fail('UnsupportedError', found)
    }
    const joiner = new PartJoiner(name, demuxer.first.codec.signal, context)
    async function* stretches(start: number): AsyncGenerator<Stretch> {
      const reading = startReading(demuxer, context, context.live === true && !source.seekable)
      let at = 0
      for await (const track of tracksOf(demuxer)) {
        const fit = joiner.fit(track.codec.signal, track.position)
        for await (const { frameCount, planes } of trackStretches(track, { ...reading, at }, context, start)) {
          at += frameCount
          yield { frameCount, planes: planes && fit(planes) }
        }
      }
      if (at === 0) fail('FormatError', `the ${name} file holds headers and no audio; get another copy`)
    }
    const decoder = decoderOfStretches(joiner.signal, statedLength(demuxer.first), stretches)
    return Object.assign(decoder, { close: () => demuxer.close?.() })
  }

  return { info, decode }
}
