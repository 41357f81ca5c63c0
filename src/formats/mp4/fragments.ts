// The samples of a movie fragment, which is how MP4 is recorded live.
import { Box } from './boxes.js'
import { failOnIndex, RUN_BYTES, type Sample } from './samples.js'

// The flags that say which fields a track fragment's header has, and which a run has.
const HEADER = { base: 1, entry: 2, duration: 8, size: 0x10, baseIsFragment: 0x2_0000 }
const RUN = { offset: 1, firstFlags: 4, duration: 0x100, size: 0x200, flags: 0x400, shift: 0x800 }

export interface FragmentedTrack {
  readonly id: number
  /** The trex box of each track, which has its defaults. */
  readonly defaults: ReadonlyMap<number, Box>
  readonly isPcm: boolean
}

/** Makes a function that reads the box's next field if its flag is set. */
function fieldsOf(box: Box, start: number): (flag: number, width?: number) => number | undefined {
  const { flags } = box
  let at = start
  return (flag, width = 4) => (flags & flag ? box.uint((at += width) - width, width) : undefined)
}

/** `moofPosition` is where the box begins, and `time` where the track's samples have got to. */
export function* samplesOfFragment(
  moof: Box,
  moofPosition: number,
  track: FragmentedTrack,
  time: number,
): Generator<Sample, void> {
  // Without a base of its own, a track's data follows that of the track before it.
  let position = moofPosition
  for (const fragment of moof.all('traf')) {
    const header = fragment.find('tfhd') ?? failOnIndex()
    const isOwn = header.uint(4) === track.id
    const defaults = track.defaults.get(header.uint(4)) ?? new Box()
    const field = fieldsOf(header, 8)
    const base = field(HEADER.base, 8) ?? (header.flags & HEADER.baseIsFragment ? moofPosition : position)
    const entry = field(HEADER.entry) ?? defaults.uint(8)
    const usualDuration = field(HEADER.duration) ?? defaults.uint(12)
    const usualSize = field(HEADER.size) ?? defaults.uint(16)
    const start = isOwn ? fragment.find('tfdt') : undefined
    if (start) time = start.version === 1 ? start.int(4, 8) : start.uint(4)
    position = base
    for (const run of fragment.all('trun')) {
      const next = fieldsOf(run, 8)
      const offset = next(RUN.offset)
      if (offset !== undefined) position = base + (offset | 0)
      const headBytes = 8 + (offset === undefined ? 0 : 4) + (next(RUN.firstFlags) === undefined ? 0 : 4)
      const rowBytes = 4 * [RUN.duration, RUN.size, RUN.flags, RUN.shift].filter((flag) => run.flags & flag).length
      let left = run.uint(4)
      if (headBytes + left * rowBytes > run.bytes.length || (isOwn && left > 0 && rowBytes + usualSize === 0))
        failOnIndex()
      const perStep = rowBytes > 0 ? 1 : !isOwn ? left : track.isPcm ? Math.ceil(RUN_BYTES / usualSize) : 1
      while (left > 0) {
        const count = Math.min(left, perStep)
        const duration = count * ((next(RUN.duration) ?? usualDuration) | 0)
        const size = count * (next(RUN.size) ?? usualSize)
        next(RUN.flags)
        const shift = (next(RUN.shift) ?? 0) | 0
        if (isOwn) yield { position, size, time: time + shift, duration, entry }
        if (isOwn) time += duration
        position += size
        left -= count
      }
    }
  }
}
