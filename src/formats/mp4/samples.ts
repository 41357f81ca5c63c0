// Where an MP4 track's samples are, from its sample table or from a fragment. In MP4 a "sample" is a packet, or one
// frame of PCM. The tables are walked as they are, so a false count costs no memory.
import { fail } from '../../base/errors.js'
import { Box } from './boxes.js'

/** Frames of PCM are gathered into runs of about this many bytes. */
export const RUN_BYTES = 1 << 15

/** Positions count from the start of the file's first box, and times are in ticks of the track's clock. */
export interface Sample {
  readonly position: number
  readonly size: number
  readonly time: number
  readonly duration: number
  /** Which sample entry describes it, counting from 1. */
  readonly entry: number
}

export function failOnIndex(): never {
  return fail('FormatError', "the MP4 file's index of samples is damaged; get another copy")
}

/** The length of the samples in the table, in ticks. */
export function durationOfTable(table: Box): number {
  const times = table.find('stts') ?? new Box()
  let total = 0
  for (let i = times.count(4, 8) - 1; i >= 0; i--) total += times.uint(8 + 8 * i) * times.uint(12 + 8 * i)
  return total
}

/** For a table of runs of equal values, one to a sample. Makes a function that sums those of the next so many samples. */
function createSummer(times: Box): (count: number) => number {
  const entryCount = times.count(4, 8)
  let [entry, left, step] = [0, 0, 0]
  return (count) => {
    let ticks = 0
    while (count > left && entry < entryCount) {
      ticks += left * step
      count -= left
      left = times.uint(8 + 8 * entry)
      // Muxers store negative values even where the field is unsigned.
      step = times.int(12 + 8 * entry++)
    }
    left = Math.max(0, left - count)
    return ticks + count * step
  }
}

function sizesOf(table: Box): { count: number; fixed: number; at: (index: number) => number } {
  const compact = table.find('stz2')
  const sizes = compact ?? table.find('stsz') ?? new Box()
  const fixed = compact ? 0 : sizes.uint(4)
  const width = compact ? sizes.uint(7, 1) / 8 : 4
  if (![0.5, 1, 2, 4].includes(width) || (!fixed && sizes.count(8, width) < sizes.uint(8))) failOnIndex()
  const at = (index: number): number =>
    width < 1 ? (sizes.uint(12 + (index >> 1), 1) >> (index & 1 ? 0 : 4)) & 15 : sizes.uint(12 + width * index, width)
  return { count: sizes.uint(8), fixed, at }
}

/** `table` is the stbl box. `frameBytes` is given for PCM. */
export function* samplesOfTable(table: Box, frameBytes?: number): Generator<Sample, void> {
  const offsets = table.find('co64') ?? table.find('stco') ?? new Box()
  const offsetBytes = offsets.type === 'co64' ? 8 : 4
  const groups = table.find('stsc') ?? new Box()
  const groupCount = groups.count(4, 12)
  const sizes = sizesOf(table)
  // Old QuickTime files state a size of 1 for a frame of PCM.
  const fixed = frameBytes && sizes.fixed === 1 ? frameBytes : sizes.fixed
  const perRun = frameBytes && fixed ? Math.ceil(RUN_BYTES / fixed) : 1
  const ticksOf = createSummer(table.find('stts') ?? new Box())
  // Some muxers give all samples one length, and then shift each to its true time.
  const shiftOf = createSummer(table.find('ctts') ?? new Box())
  let [index, time, group] = [0, 0, 0]
  for (let chunk = 0, chunkCount = offsets.count(4, offsetBytes); chunk < chunkCount; chunk++) {
    while (group + 1 < groupCount && groups.uint(20 + 12 * group) <= chunk + 1) group++
    const entry = groups.uint(16 + 12 * group)
    let position = offsets.uint(8 + offsetBytes * chunk, offsetBytes)
    for (const end = Math.min(sizes.count, index + groups.uint(12 + 12 * group)); index < end;) {
      const count = Math.min(perRun, end - index)
      const [size, duration] = [count * (fixed || sizes.at(index)), ticksOf(count)]
      yield { position, size, time: time + shiftOf(count) / count, duration, entry }
      position += size
      time += duration
      index += count
    }
  }
  if (index < sizes.count) failOnIndex()
}
