// The boxes at the top of an MP4 file, in order.
import { fail } from '../../base/errors.js'
import type { Pacer } from '../../checks/abort.js'
import { asciiAt, uintAt } from '../bytes/binary.js'
import type { ByteSource } from '../bytes/source.js'
import type { ByteReader } from '../media/byte-reader.js'
import { Box, parseHead, type BoxHead } from './boxes.js'

/** The index of a day of video takes about half of this. */
export const MAX_INDEX_BYTES = 1 << 27
/** How much of a pipe is held in memory while its movie box is looked for. */
const MAX_PEEKED_BYTES = 1 << 20

export interface TopBox extends BoxHead {
  /** Where its head begins. */
  readonly position: number
}

/** Asks for no byte past the head, since a live source would wait for it. `'cut'` is a file that ends within it. */
export async function readTopBox(
  bytes: Pick<ByteReader, 'read'>,
  position: number,
): Promise<TopBox | 'end' | 'cut' | 'invalid'> {
  let head = position < Infinity ? await bytes.read(position, 8) : new Uint8Array(0)
  const length = uintAt(head, 0, 4, true) === 1 ? 16 : 8
  if (length > 8) head = await bytes.read(position, length)
  if (head.length < length) return head.length === 0 ? 'end' : 'cut'
  const box = parseHead(head, 0)
  if (!box || !/^[ -~©]{4}$/.test(box.type)) return 'invalid'
  return { type: box.type, position, start: position + box.start, end: position + box.end }
}

/** Gives `undefined` if the file ends within it. */
export async function loadBox(bytes: ByteReader, { type, start, end }: TopBox): Promise<Box | undefined> {
  const length = end < Infinity ? end - start : MAX_INDEX_BYTES
  if (length > MAX_INDEX_BYTES) {
    if (!(await bytes.reaches(end))) return undefined
    fail('LimitError', `the MP4 file's index (${type}) passes the limit of 128 MiB; split the file`)
  }
  const content = await bytes.read(start, length)
  return content.length === length || end === Infinity ? new Box(type, content) : undefined
}

/** The movie box of a pipe, if it comes before the samples, so that one pass can read them. Only peeks. */
export async function peekForMovie(source: ByteSource, start: number): Promise<TopBox | undefined> {
  const peeking = { read: (position: number, length: number) => source.peek(position, length) }
  for (let position = start; position < start + MAX_PEEKED_BYTES;) {
    const box = await readTopBox(peeking, position)
    if (typeof box === 'string' || box.type === 'mdat') break
    if (box.type === 'moov') return box
    position = box.end
  }
  return undefined
}

/** The next movie box from `position` on. */
export async function findMovie(bytes: ByteReader, position: number, pace: Pacer): Promise<TopBox | undefined> {
  for (let box = await readTopBox(bytes, position); typeof box === 'object'; box = await readTopBox(bytes, box.end)) {
    if (box.type === 'moov') return box
    await pace()
  }
  return undefined
}

/** Where the next fragment or file begins after damage at `position`. */
export function findLandmark(bytes: ByteReader, position: number): Promise<number | undefined> {
  return bytes.find(position + 1, 16, (window, at) => {
    if (window[at] !== 0 || (window[at + 4] !== 0x6d && window[at + 4] !== 0x66)) return false
    return /^(moof....mfhd|ftyp[ -~]{4})/s.test(asciiAt(window, at + 4, 12))
  })
}
