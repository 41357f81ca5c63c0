// The data chunk as a source of its own, for a codec that has its own reader.
import { planesToFill } from '../../base/uncleared.js'
import { ForwardSource } from '../bytes/forward-source.js'
import type { ByteSource } from '../bytes/source.js'
import type { Coding } from './coding.js'
import type { Container } from './container.js'
import { parseSource, type Parser } from './parser.js'
import { streamPart } from './streaming.js'

/** Passes bytes on as they are, so that `streamPart` finds their end as it does for samples. */
const BYTES: Coding = {
  encoding: 'bytes',
  dtype: 'u8',
  blockBytes: 1,
  blockFrames: 1,
  framesIn: (byteCount) => byteCount,
  decode: (bytes, count) => [bytes.slice(0, count)],
}

/** A view in which position 0 of `source` is at `shift`, and which stops at `end`. Closing it does nothing. */
function viewOf(source: ByteSource, shift: number, end: number): ByteSource {
  const within = (position: number, length: number): [number, number] => [
    position - shift,
    Math.max(0, Math.min(length, end - position)),
  ]
  return {
    seekable: source.seekable,
    get size() {
      return source.size === undefined ? undefined : Math.min(end, source.size + shift)
    },
    get receivedBytes() {
      return source.receivedBytes === undefined ? undefined : source.receivedBytes + shift
    },
    read: (position, length) => source.read(...within(position, length)),
    peek: (position, length) => source.peek(...within(position, length)),
    close: () => Promise.resolve(),
  }
}

/**
 * Positions are those of the file, from `dataStart` on. `measure` gives the size of the data in bytes, and has run once
 * the result has been read to its end.
 */
export async function openPayload(
  source: ByteSource,
  container: Container,
  measure: () => Parser<number>,
  isLive: boolean,
): Promise<ByteSource> {
  const { dataStart } = container
  if (source.seekable) return viewOf(source, 0, dataStart + (await parseSource(measure(), source)))
  const all = { start: 0, end: Infinity }
  const pieces = streamPart(source, { ...container, coding: BYTES, measure }, all, { allocate: planesToFill, isLive })
  async function next(): Promise<{ done?: boolean; value?: unknown }> {
    const step = await pieces.next()
    return step.done ? { done: true } : { value: step.value[0] }
  }
  return viewOf(new ForwardSource({ next, cancel() {} }), dataStart, Infinity)
}
