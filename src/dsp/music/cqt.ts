// The constant-Q transform, an octave at a time from the top, halving the rate on the way down (Schörkhuber and
// Klapuri, 2010), as in librosa.
import { allocatePlane } from '../../base/dtype.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { forEachBlockOf } from '../../kernels/blocks.js'
import { log2, pow } from '../../kernels/math.js'
import { bytesFor } from '../fft/index.js'
import { createResampler } from '../resample/resampler.js'
import { bindBank } from '../spectral/bank.js'
import { allocateMatrix, failOverflow, scanColumns } from '../spectral/columns.js'
import { gridOf, type AnalysisPadMode } from '../spectral/framing.js'
import type { Floats } from '../spectral/numeric.js'
import { complexColumns } from '../spectral/stft.js'
import { trackOf, type Track } from '../spectral/track.js'
import { checkWindowWork } from '../spectral/work-limit.js'
import { fftSizeFor, octaveBank, qualityOf } from './cqt-bank.js'

export interface CqtDesign {
  readonly fMin: number
  readonly bins: number
  readonly binsPerOctave: number
  readonly hop: number
  readonly padMode: AnalysisPadMode
}

/** The noise bandwidth of a Hann window in bins, as librosa has it. */
const HANN_BANDWIDTH = 1.50018310546875
const PUSH_FRAMES = 65_536

export function cqtFrequency({ fMin, binsPerOctave }: CqtDesign, bin: number): number {
  // Whole octaves are exact, so that all the octaves share one bank.
  return fMin * pow(2, (bin % binsPerOctave) / binsPerOctave) * 2 ** Math.floor(bin / binsPerOctave)
}

/** The upper edge of the top filter, in Hz. */
export function cqtCutoff(design: CqtDesign): number {
  return cqtFrequency(design, design.bins - 1) * (1 + HANN_BANDWIDTH / 2 / qualityOf(design.binsPerOctave))
}

function decimated(track: Track, factor: number): Track {
  const { precision, frameCount, sampleRate } = track
  const resampler = createResampler({ from: factor, to: 1, quality: 'high', dtype: precision, channelCount: 1 })
  const plane = allocatePlane(precision, Math.ceil(frameCount / factor))
  withBlockIo(precision, bytesFor(precision, PUSH_FRAMES), (io) => {
    const load = track.bind(io)
    const block = io.allocate(PUSH_FRAMES)
    let filled = 0
    forEachBlockOf(PUSH_FRAMES, frameCount, (start, count) => {
      load(start, count, block)
      const [output] = resampler.push([io.view(block, count)], start + count === frameCount).planes
      plane.set(output, filled)
      filled += output.length
    })
  })
  return trackOf([plane], precision, sampleRate / factor)
}

/** How much the rate can fall before the top octave, leaving a hop that the lower octaves can still halve. */
function earlyFactor(design: CqtDesign, sampleRate: number, octaveCount: number): number {
  const spare = Math.ceil(log2(sampleRate / 2 / cqtCutoff(design))) - 2
  let twos = 0
  for (let hop = design.hop; hop % 2 === 0; hop /= 2) twos++
  return 2 ** Math.max(0, Math.min(spare, twos - octaveCount + 1))
}

/** Writes the rows from `first` up to `end`, from a track at 1 / `factor` of the rate. */
function fillOctave(values: Floats, design: CqtDesign, track: Track, factor: number, first: number, end: number): void {
  const quality = qualityOf(design.binsPerOctave)
  const frequencies = Array.from({ length: end - first }, (_, i) => cqtFrequency(design, first + i) / track.sampleRate)
  const size = fftSizeFor(frequencies[0], quality)
  const grid = gridOf(size, design.hop / factor, true, design.padMode)
  checkWindowWork(values.length / design.bins, size, grid.hop)
  const complex = complexColumns({ ...grid, track, count: values.length / design.bins })
  const bank = octaveBank(frequencies, quality, track.precision)
  const gain = Math.sqrt(factor)
  scanColumns(complex, bank.bytes + bytesFor(track.precision, bank.rowCount, bank.rowCount), (io, column) => {
    const apply = bindBank(io, bank, complex.length / 2)
    const [ofRe, ofIm] = [0, 1].map(() => io.view(io.allocate(bank.rowCount), bank.rowCount))
    return (window) => {
      // In this order, since the bank clears what follows its input.
      apply(column + (complex.length / 2) * io.levelBytes, ofIm.byteOffset)
      apply(column, ofRe.byteOffset)
      for (let row = 0, at = window * design.bins + first; row < bank.rowCount; row += 2, at++) {
        const [re, im] = [ofRe[row] - ofIm[row + 1], ofRe[row + 1] + ofIm[row]]
        values[at] = gain * Math.sqrt(re * re + im * im)
        if (!Number.isFinite(values[at])) failOverflow(io.precision)
      }
    }
  })
}

/** Magnitudes, window after window. */
export function constantQ(whole: Track, design: CqtDesign): Floats {
  const { bins, binsPerOctave, hop } = design
  let factor = earlyFactor(design, whole.sampleRate, Math.ceil(bins / binsPerOctave))
  let track = factor > 1 ? decimated(whole, factor) : whole
  const values = allocateMatrix(whole.precision, bins, 1 + Math.floor(track.frameCount / (hop / factor)))
  for (let end = bins; end > 0; end -= binsPerOctave) {
    fillOctave(values, design, track, factor, Math.max(0, end - binsPerOctave), end)
    if (end <= binsPerOctave || (hop / factor) % 2 !== 0) continue
    track = decimated(track, 2)
    factor *= 2
  }
  return values
}
