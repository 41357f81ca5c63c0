import { fail } from '../../base/errors.js'
import { createPacer } from '../../checks/abort.js'
import { ForwardSource } from '../bytes/forward-source.js'
import type { ByteSource } from '../bytes/source.js'
import { failOnChange, GapFiller } from '../codecs/damage.js'
import { FFMPEG_FIX } from '../codecs/packages.js'
import { PartJoiner } from '../codecs/part-joiner.js'
import { decoderOfStretches, type Stretch } from '../codecs/stretches.js'
import { createFlacReader } from '../flac/reader.js'
import type { DecodeContext, Decoder, FormatReader, Header } from '../format.js'
import { Demuxer } from './demuxer.js'
import { linkStretches, type AudioLink } from './link-audio.js'
import type { Link, PacketGroup } from './link.js'
import { oggMetadata } from './metadata.js'
import { openOpus } from './opus.js'
import { openVorbis } from './vorbis.js'

const FLAC_MAPPING_BYTES = 9

/** The links of a file of Vorbis or Opus. */
interface Chain {
  readonly demuxer: Demuxer
  readonly first: AudioLink
  readonly joiner: PartJoiner
}

/** Consumes the header packets. Gives `undefined` if the link ends within them. */
async function openLink(link: Link): Promise<AudioLink | undefined> {
  if (link.encoding === 'speex')
    fail('UnsupportedError', `the file is Speex in Ogg, which is not built in; ${FFMPEG_FIX}`)
  if (link.encoding === 'flac') failOnChange('Ogg', 'a lossy codec', 'FLAC', link.position)
  const [headerCount, open] = link.encoding === 'opus' ? [2, openOpus] : [3, openVorbis]
  const packets = [link.identification]
  let group: PacketGroup | undefined
  while (packets.length < headerCount) {
    group = await link.next()
    if (!group) return undefined
    packets.push(...group.packets)
  }
  const early = group && packets.length > headerCount ? [{ ...group, packets: packets.slice(headerCount) }] : []
  return { codec: open(packets), position: link.position, next: async () => early.pop() ?? link.next() }
}

const endsEarly = ({ position }: Link): string => `the Ogg stream at byte ${position} ends within its headers`

async function openChain(demuxer: Demuxer, link: Link, context: DecodeContext): Promise<Chain> {
  const first = (await openLink(link)) ?? fail('FormatError', `${endsEarly(link)}; get another copy`)
  return { demuxer, first, joiner: new PartJoiner('Ogg', first.codec.signal, context) }
}

async function* linksOf({ demuxer, first }: Chain, { warn }: DecodeContext): AsyncGenerator<AudioLink> {
  yield first
  for (let next = await demuxer.nextLink(); next; next = await demuxer.nextLink()) {
    const link = await openLink(next)
    if (link) yield link
    else warn(`${endsEarly(next)}, so it holds no audio; it was left out`)
  }
}

async function* stretchesOf(chain: Chain, context: DecodeContext, start: number): AsyncGenerator<Stretch> {
  const gaps = new GapFiller(chain.first.codec.signal, context.warn)
  const pace = createPacer(context.abort)
  let at = 0
  for await (const link of linksOf(chain, context)) {
    await pace()
    const fit = chain.joiner.fit(link.codec.signal, link.position)
    for await (const { frameCount, planes } of linkStretches(link, { at, start, gaps, pace })) {
      at += frameCount
      yield { frameCount, planes: planes && fit(planes) }
    }
  }
  if (at === 0 && start < Infinity) fail('FormatError', 'the Ogg file holds headers and no audio; get another copy')
}

/** Presents a link of FLAC as a native FLAC file, which is just its packets concatenated. */
function flacWithin(link: Link): ByteSource {
  async function* pieces(): AsyncGenerator<Uint8Array> {
    yield link.identification.subarray(FLAC_MAPPING_BYTES)
    for (let group = await link.next(); group; group = await link.next()) yield* group.packets
  }
  const supply = pieces()
  return new ForwardSource({ next: () => supply.next(), cancel() {} })
}

/** Reads the first link, and then the demuxer's later ones. */
function chainedFlacReader(demuxer: Demuxer): FormatReader {
  return createFlacReader(async () => {
    const link = await demuxer.nextLink()
    if (link && link.encoding !== 'flac') failOnChange('Ogg', 'FLAC', 'a lossy codec', link.position)
    return link && { source: flacWithin(link), start: 0, linkPosition: link.position }
  })
}

async function info(source: ByteSource, context: DecodeContext): Promise<Header> {
  const leading = await source.peek(0, context.start)
  const demuxer = new Demuxer(source, context)
  const link = await demuxer.firstLink()
  if (link.encoding === 'flac') {
    return { ...(await chainedFlacReader(demuxer).info(flacWithin(link), { ...context, start: 0 })), format: 'ogg' }
  }
  const chain = await openChain(demuxer, link, context)
  const { signal, tags } = chain.first.codec
  const metadata = oggMetadata(leading, tags, context.warn)
  let frameCount = 0
  for await (const stretch of stretchesOf(chain, context, Infinity)) frameCount += stretch.frameCount
  return { format: 'ogg', encoding: link.encoding, signal, frameCount, metadata }
}

async function decode(source: ByteSource, context: DecodeContext): Promise<Decoder> {
  const demuxer = new Demuxer(source, context)
  const link = await demuxer.firstLink()
  if (link.encoding === 'flac') return chainedFlacReader(demuxer).decode(flacWithin(link), { ...context, start: 0 })
  const chain = await openChain(demuxer, link, context)
  return decoderOfStretches(chain.joiner.signal, undefined, (start) => stretchesOf(chain, context, start))
}

export const oggReader: FormatReader = { info, decode }
