import type { BlockIo } from '../../kernels/block-io.js'
import type { Section } from '../filters/cascade.js'
import { failOverflow } from '../spectral/columns.js'
import type { LevelSink } from './weighted-levels.js'

type BandPass = readonly Section[]

/** The numbers that the kernel `addBandSquares` keeps for one section of two bands. */
const SECTION_LENGTH = 8
/** Filters are flushed at multiples of this, so at the same frames however the audio is split. */
const FLUSH_FRAMES = 512

/** Neighbouring bands with equally many sections, laid out for the kernel. */
interface Group {
  readonly bands: readonly BandPass[]
  readonly sections: Float64Array
  readonly totals: Float64Array
}

function groupOf(bands: readonly BandPass[]): Group {
  const pairCount = Math.ceil(bands.length / 2)
  const sections = new Float64Array(pairCount * bands[0].length * SECTION_LENGTH)
  bands.forEach((band, index) =>
    band.forEach(([, , , , a1, a2], row) => {
      const at = ((index >> 1) * band.length + row) * SECTION_LENGTH + (index % 2)
      sections[at] = -a1
      sections[at + 2] = a2
    }),
  )
  return { bands, sections, totals: new Float64Array(2 * pairCount) }
}

/**
 * Sums the squares that come out of band-passes, from rest. They must have half their zeros at 0 Hz and half at Nyquist,
 * as Butterworth's do: then every section can take one of each, and needs only two products.
 */
export class FilterBank {
  readonly #groups: Group[] = []

  constructor(bands: readonly BandPass[]) {
    for (let start = 0, end = 1; end <= bands.length; end++) {
      if (bands.at(end)?.length === bands[start].length) continue
      this.#groups.push(groupOf(bands.slice(start, end)))
      start = end
    }
  }

  bind(io: BlockIo): LevelSink {
    const { workspace } = io
    const { addBandSquares, flushBandSections } = workspace.kernels
    const bound = this.#groups.map((group) => ({
      group,
      sections: workspace.upload('f64', group.sections),
      totals: workspace.upload('f64', group.totals),
    }))
    return {
      add(levels, count, position) {
        for (let done = 0; done < count;) {
          const untilFlush = FLUSH_FRAMES - ((position + done) % FLUSH_FRAMES)
          const length = Math.min(count - done, untilFlush)
          for (const { group, sections, totals } of bound) {
            const pairCount = group.totals.length / 2
            const sectionCount = group.bands[0].length
            addBandSquares(levels + done * io.levelBytes, length, sections, sectionCount, totals, pairCount)
            if (length === untilFlush) flushBandSections(sections, pairCount * sectionCount)
          }
          done += length
        }
      },
      save() {
        for (const { group, sections, totals } of bound) {
          group.sections.set(io.view(sections, group.sections.length))
          group.totals.set(io.view(totals, group.totals.length))
        }
      },
    }
  }

  /** The sum of each band's squares. */
  finish(): Float64Array<ArrayBuffer> {
    // The kernel leaves out each filter's gain, which is the product of its b0.
    const sums = this.#groups.flatMap(({ bands, totals }) =>
      bands.map((band, index) => band.reduce((total, [b0]) => total * b0 * b0, totals[index])),
    )
    return sums.every(Number.isFinite) ? Float64Array.from(sums) : failOverflow('f64')
  }
}
