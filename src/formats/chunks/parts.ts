// Nearly every file is one part. Files that were joined end to end have a part each.
import { AudioError } from '../../base/errors.js'
import type { FrameRange } from '../../checks/time.js'
import type { Signal } from '../../value/signal.js'
import { asciiAt } from '../bytes/binary.js'
import { PartJoiner, type FitBlock } from '../codecs/part-joiner.js'
import type { DecodeContext } from '../format.js'
import { signalOfContainer, type Container, type ParseContainer } from './container.js'
import { bytesAt, type ParseContext, type Parser } from './parser.js'

export interface Part<C extends Container = Container> {
  readonly container: C
  /** The byte at which its header begins. */
  readonly position: number
}

export interface MeasuredPart extends Part {
  /** The frames in the parts before it. */
  readonly firstFrame: number
  readonly frameCount: number
}

export function* openFirstPart<C extends Container>(parse: ParseContainer<C>, context: ParseContext): Parser<Part<C>> {
  const container = yield* parse(context)
  if (context.start > 0 && asciiAt(yield* bytesAt(0, 3), 0, 3) === 'ID3') {
    context.warn(
      `an ID3 tag stands in front of the ${container.format === 'w64' ? 'WAV' : container.format.toUpperCase()} header; it was skipped`,
    )
  }
  return { container, position: context.start }
}

/** Call it once `last` has been measured. A damaged header ends the audio, and does not lose the parts before it. */
export function* openNextPart<C extends Container>(
  parse: ParseContainer<C>,
  context: ParseContext,
  last: Part,
): Parser<Part<C> | undefined> {
  const position = last.container.nextFile()
  if (position === undefined) return undefined
  context.warn('several files are joined end to end; all were read, with the metadata of the first')
  try {
    return { container: yield* parse({ ...context, start: position, wantsMetadata: false }), position }
  } catch (error) {
    if (!(error instanceof AudioError) || error._tag !== 'FormatError') throw error
    context.warn(`the joined file at byte ${position} has a damaged header; the bytes from there on were left out`)
    return undefined
  }
}

export function* measureParts(parse: ParseContainer, context: ParseContext, first: Part): Parser<MeasuredPart[]> {
  const parts: MeasuredPart[] = []
  for (let part: Part | undefined = first; part; part = yield* openNextPart(parse, context, part)) {
    parts.push({ ...part, firstFrame: totalFrames(parts), frameCount: yield* part.container.measure() })
  }
  return parts
}

export function totalFrames(parts: readonly MeasuredPart[]): number {
  const last = parts.at(-1)
  return last ? last.firstFrame + last.frameCount : 0
}

/** The parts that hold frames of the range, each with those frames counted from its own start. */
export function partsWithin(parts: readonly MeasuredPart[], range: FrameRange): [MeasuredPart, FrameRange][] {
  return parts.flatMap((part): [MeasuredPart, FrameRange][] => {
    const [start, end] = [
      Math.max(0, range.start - part.firstFrame),
      Math.min(part.frameCount, range.end - part.firstFrame),
    ]
    return start < end ? [[part, { start, end }]] : []
  })
}

export interface Joining {
  readonly signal: Signal
  /** Throws if the part cannot be joined to the first. */
  readonly fit: (part: Part) => FitBlock
}

export function joiningTo({ container }: Part, context: Pick<DecodeContext, 'warn' | 'channels'>): Joining {
  const joiner = new PartJoiner(container.format.toUpperCase(), signalOfContainer(container), context)
  return { signal: joiner.signal, fit: (part) => joiner.fit(signalOfContainer(part.container), part.position) }
}
