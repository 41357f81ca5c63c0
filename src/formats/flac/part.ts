// One FLAC stream, from its metadata to its last frame, and the checks of what its header states.
import { counted } from '../../base/describe.js'
import type { Allocate } from '../../base/uncleared.js'
import type { Warn } from '../../checks/warnings.js'
import type { Signal } from '../../value/signal.js'
import type { ByteSource } from '../bytes/source.js'
import { amountOf, checkTrailingBytes, isTagOrPadding, timeOf, type GapFiller } from '../codecs/damage.js'
import type { FitBlock, PartJoiner } from '../codecs/part-joiner.js'
import type { Stretch } from '../codecs/stretches.js'
import { isSameFormat, type FlacFormat } from './frame-header.js'
import { dtypeOf, FrameReader, type FrameBatch, type FrameSearch } from './frames.js'
import { readLayout } from './layouts.js'
import { readMetadata, type FlacMetadata } from './metadata.js'

/** Where a stream's bytes are. */
export interface FlacInput {
  /** Whether pictures and the like are loaded. */
  readonly wantsExtras?: boolean
  readonly source: ByteSource
  readonly start: number
  /** For a link of an Ogg file, the byte of that file at which it begins. */
  readonly linkPosition?: number | undefined
}

export interface FlacPart {
  readonly input: FlacInput
  readonly metadata: FlacMetadata
  readonly frames: FrameReader
  readonly firstBatch: FrameBatch | undefined
}

export interface PartReading {
  /** How many frames the earlier parts gave. */
  readonly at: number
  /** The first frame of the file that is wanted. */
  readonly start: number
  readonly gaps: GapFiller
  readonly joiner: PartJoiner
  readonly allocate?: Allocate | undefined
}

/** The first `unwanted` frames need not be decoded. */
export async function openPart(input: FlacInput, search: FrameSearch, unwanted: number, warn: Warn): Promise<FlacPart> {
  const metadata = await readMetadata(input.source, input.start, warn, input.wantsExtras === true)
  const { streamInfo } = metadata
  const frames = new FrameReader(input.source, metadata.end, streamInfo, search)
  const firstBatch = await frames.next(unwanted)
  if (firstBatch && !(streamInfo && isSameFormat(streamInfo, firstBatch.format))) {
    warn("the FLAC file's STREAMINFO is missing or wrong; the rate, channels and depth of its frames were used")
  }
  return { input, metadata, frames, firstBatch }
}

export function signalOfPart({ metadata }: FlacPart, { sampleRate, channelCount, bits }: FlacFormat): Signal {
  return { dtype: dtypeOf(bits), sampleRate, channelCount, layout: readLayout(metadata.tags, channelCount) }
}

function describeHeader({ input: { start, linkPosition = start } }: FlacPart, { at }: PartReading): string {
  return at > 0 ? `the FLAC header at byte ${linkPosition}` : 'the FLAC header'
}

function checkEnd(part: FlacPart, reading: PartReading, frameCount: number, isWhole: boolean): void {
  const { frames, metadata, firstBatch } = part
  const { warn, signal } = reading.gaps
  const { frameCount: stated, md5 } = metadata.streamInfo ?? {}
  if (stated !== undefined && stated !== frameCount) {
    const claim = `${describeHeader(part, reading)} states ${counted(stated, 'frame')} and the file holds ${frameCount}`
    const offset = firstBatch?.skippedBytes === 0 ? firstBatch.missing : 0
    const cause = offset > 0 ? `, as it is a slice that begins ${timeOf(offset, signal)} into the original` : ''
    const shortfall = stated > frameCount ? `, and ${amountOf(stated - frameCount, signal)} are missing${cause}` : ''
    return warn(`${claim}; those were read${shortfall}`)
  }
  if (stated === undefined && frames.skippedBytes > 0 && !isTagOrPadding(frames.afterFrames)) {
    const leftOut = `the rest was left out, ${counted(frames.skippedBytes, 'byte')} of unknown duration`
    return warn(`the FLAC data is truncated or damaged after ${timeOf(reading.at + frameCount, signal)}; ${leftOut}`)
  }
  checkTrailingBytes('FLAC', frames.skippedBytes, frames.afterFrames, warn)
  if (isWhole && md5 && frames.checksum?.finish().some((byte, i) => byte !== md5[i])) {
    warn("the samples do not match the FLAC file's MD5, though every frame passed its CRC; they were kept")
  }
}

export async function* partStretches(part: FlacPart, reading: PartReading): AsyncGenerator<Stretch> {
  const { at, start, gaps, joiner, allocate } = reading
  const stated = part.metadata.streamInfo?.frameCount ?? Infinity
  let current: { readonly format: FlacFormat; readonly fit: FitBlock } | undefined
  let frameCount = 0
  let isWhole = true
  for (let batch = part.firstBatch; batch; batch = await part.frames.next(start - at - frameCount, allocate)) {
    const { format, skippedBytes, missing, planes } = batch
    if (!current || !isSameFormat(current.format, format)) {
      const position = part.input.linkPosition ?? (current ? batch.position : part.input.start)
      current = { format, fit: joiner.fit(signalOfPart(part, format), position) }
    }
    let silence = 0
    // A stream extracted from a longer one may start at any frame number, which is not damage.
    if (skippedBytes > 0 || (missing !== 0 && frameCount > 0)) {
      const cause =
        skippedBytes > 0
          ? `skipped ${counted(skippedBytes, 'byte')} of damaged FLAC data`
          : `FLAC frames are ${missing > 0 ? 'missing' : 'repeated or out of order'}`
      silence = gaps.fill(cause, at + frameCount, missing)
      isWhole &&= missing === 0
    }
    // Said at once, so that `strict` stops here and not after all that a lying file decodes to.
    if (frameCount <= stated && frameCount + silence + batch.frameCount > stated) {
      const claim = `${describeHeader(part, reading)} states ${counted(stated, 'frame')}`
      gaps.warn(`${claim} and the audio goes on past them; reading went on too`)
    }
    frameCount += silence + batch.frameCount
    if (silence > 0) yield { frameCount: silence }
    yield { frameCount: batch.frameCount, planes: planes && current.fit(planes) }
  }
  checkEnd(part, reading, frameCount, isWhole)
}
