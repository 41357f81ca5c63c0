// MP3 and MP2 inside WAV: the MP3 reader is given the data chunk.
import type { Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { ByteSource } from '../bytes/source.js'
import { parseSource, type ParseContext } from '../chunks/parser.js'
import { openFirstPart, openNextPart, type Part } from '../chunks/parts.js'
import { openPayload } from '../chunks/payload.js'
import { SPLIT_FIX } from '../codecs/damage.js'
import { PartJoiner } from '../codecs/part-joiner.js'
import type { DecodeContext, Decoder, FormatReader, Header } from '../format.js'
import { withoutEmpty } from '../metadata/parts.js'
import type { AudioMetadata } from '../metadata/types.js'
import { createMp3Reader } from '../mp3/reader.js'
import { isMpeg } from './format-chunk.js'
import { gaplessOfWav } from './mpeg-trim.js'
import { parseWav, type WavContainer } from './parse.js'

type Job<A> = (reader: FormatReader, payload: ByteSource, context: DecodeContext) => Promise<A>

/** Runs `job` on each of the files that are joined end to end. Its payload must be used up before the next is asked for. */
async function* eachPart<A extends Header | Decoder>(
  source: ByteSource,
  given: DecodeContext,
  wantsMetadata: boolean,
  job: Job<A>,
): AsyncGenerator<[A, Part<WavContainer>], void> {
  const live = given.live === true && !source.seekable
  const context: ParseContext = { ...given, live, input: source, wantsMetadata }
  let part: Part<WavContainer> | undefined = await parseSource(openFirstPart(parseWav, context), source)
  for (; part; part = await parseSource(openNextPart(parseWav, context, part), source)) {
    const container: WavContainer = part.container
    const { wavFormat, earlyFact, dataStart, sampleRate } = container
    if (!isMpeg(wavFormat.tag)) {
      const problem = `the WAV stream changes from MPEG audio to ${container.coding.encoding} at byte ${part.position}`
      fail('UnsupportedError', `${problem}; ${SPLIT_FIX}`)
    }
    const payload = await openPayload(source, container, () => container.measureBytes(), live)
    const reader = createMp3Reader(gaplessOfWav(wavFormat, earlyFact))
    const result = await job(reader, payload, { ...given, start: dataStart })
    const found = result.signal.sampleRate
    if (found !== sampleRate)
      given.warn(`the header gives ${sampleRate} Hz and the MPEG frames ${found}; theirs was used`)
    yield [result, part]
  }
}

/** The data chunk may be a whole MP3 file, with tags of its own. The WAV file's win. */
function merged(outer: AudioMetadata, inner: AudioMetadata): AudioMetadata {
  const extras = [...(outer.extras ?? []), ...(inner.extras ?? [])]
  return withoutEmpty({ ...inner, ...outer, tags: { ...inner.tags, ...outer.tags }, extras })
}

async function info(source: ByteSource, context: DecodeContext): Promise<Header> {
  const leading = await source.peek(0, context.start)
  const parts = eachPart(source, context, true, (reader, ...rest) => reader.info(...rest))
  const [first, { container }] = (await parts.next()).value as [Header, Part]
  const joiner = new PartJoiner('WAV', first.signal, context)
  let frameCount = first.frameCount ?? 0
  for await (const [header, { position }] of parts) {
    joiner.fit(header.signal, position)
    frameCount += header.frameCount ?? 0
  }
  return {
    ...first,
    format: container.format,
    frameCount,
    metadata: merged(container.metadata(leading), first.metadata),
  }
}

async function decode(source: ByteSource, context: DecodeContext): Promise<Decoder> {
  const parts = eachPart(source, context, false, (reader, ...rest) => reader.decode(...rest))
  const first = (await parts.next()).value as [Decoder, Part]
  const joiner = new PartJoiner('WAV', first[0].signal, context)
  const decoder: Omit<Decoder, 'frameCount'> & { frameCount: number | undefined } = {
    signal: joiner.signal,
    frameCount: first[0].frameCount,
    canSeek: true,
    async *blocks(start, end, allocate): AsyncGenerator<readonly Plane[]> {
      let before = 0
      for (let next: typeof first | void = first; next; next = (await parts.next()).value) {
        const [part, { position }] = next
        const fit = joiner.fit(part.signal, position)
        for await (const planes of part.blocks(Math.max(0, start - before), end - before, allocate)) yield fit(planes)
        before += part.frameCount ?? 0
      }
      decoder.frameCount = before
    },
  }
  return decoder
}

export const mpegInWavReader: FormatReader = { info, decode }
