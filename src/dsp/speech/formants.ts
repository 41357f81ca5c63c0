// Formants as the resonances of an all-pole model, by the steps of Praat's "To Formant (burg)".
import type { BlockIo } from '../../kernels/block-io.js'
import { exp } from '../../kernels/math.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor, nextFastSize, realFftPlan } from '../fft/index.js'
import { loadTable } from '../fft/scratch.js'
import { mapColumns, type Columns } from '../spectral/columns.js'
import { bindWindows, windowsBytes, type Windows } from '../spectral/framing.js'
import { windowWeights } from '../windows/windows.js'

/**
 * Each window is resampled by itself, with an FFT of `from` frames and an inverse of `to`. That is flat right up to the
 * new Nyquist frequency, as Praat's resampling is. The model would spend poles on the roll-off of `resample`.
 */
export interface WindowResampling {
  readonly from: number
  readonly to: number
  /** The new sample rate, in Hz. */
  readonly rate: number
  /** The window's frames at that rate. */
  readonly size: number
}

const EMPHASIS_FROM_HZ = 50
/** Poles this near to 0 Hz or to the Nyquist frequency only shape the slope of the spectrum. */
const MARGIN_HZ = 50
/** The ends of a window fade, so that they do not ring in the FFT. The Gaussian is under -84 dB there. */
const EDGE_FADE = { name: 'tukey', alpha: 0.1 } as const
const MAX_RATE_ERROR = 2e-4

/** The FFT sizes, up to twice the window, that come nearest to the rate `wanted`. */
export function resamplingOf(windowSize: number, sampleRate: number, wanted: number): WindowResampling {
  const newSize = (from: number): number => Math.round((from * wanted) / sampleRate)
  const errorOf = (from: number): number => Math.abs((newSize(from) * sampleRate) / (from * wanted) - 1)
  let from = nextFastSize(windowSize)
  for (let other = from; other <= 2 * windowSize && errorOf(from) > MAX_RATE_ERROR; other = nextFastSize(other + 1)) {
    if (errorOf(other) < errorOf(from)) from = other
  }
  const to = newSize(from)
  return { from, to, rate: (sampleRate * to) / from, size: Math.floor((windowSize * to) / from) }
}

/** The windows at the new rate, each brought to a peak of about 1 so that no square overflows or vanishes. */
function resampledColumns(windows: Windows, { from, to }: WindowResampling): Columns {
  const { size, count } = windows
  const forwardPlan = realFftPlan(from, 'f64')
  const inversePlan = realFftPlan(to, 'f64')
  const binCount = Math.max(forwardPlan.binCount, inversePlan.binCount)
  const bufferBytes = bytesFor('f64', size, from, binCount, binCount)
  const bind: Columns['bind'] = (io) => {
    const { kernels, workspace } = io
    const forwardFft = forwardPlan.bind(workspace)
    const inverseFft = inversePlan.bind(workspace)
    const windowAt = bindWindows(io, windows)
    const fade = workspace.upload('f64', windowWeights(EDGE_FADE, size, 'symmetric'))
    const [padded, re, im] = [from, binCount, binCount].map((length) => workspace.allocateZeros('f64', length))
    return (index, target) => {
      kernels.scaleInto(windowAt(index), padded, size, 1)
      const [min, max] = io.extremes(padded, size)
      kernels.remap(padded, size, 0, Math.max(-min, max) || 1, 1, 0)
      kernels.applyGains(padded, fade, size)
      forwardFft.forward(padded, re, im)
      inverseFft.inverse(re, im, target)
    }
  }
  const workspaceBytes = forwardPlan.workspaceBytes + inversePlan.workspaceBytes + windowsBytes(windows) + bufferBytes
  return { precision: 'f64', length: to, count, workspaceBytes, bind }
}

function loadGaussian(io: BlockIo, size: number): Pointer {
  return loadTable(io.workspace, 'f64', `Praat's Gaussian ${size}`, size, (table) => {
    const weights = io.view(table, size)
    for (let i = 0; i < size; i++) {
      const place = (i + 1) / (size + 1) - 0.5
      weights[i] = exp(-48 * place * place) - exp(-12)
    }
  })
}

/** The `count` lowest formants of each window in Hz, with zeros for those that it lacks. The windows are in f64. */
export function formantColumns(windows: Windows, resampling: WindowResampling, count: number): Columns {
  const { rate, size } = resampling
  const order = 2 * count
  const emphasis = exp((-2 * Math.PI * EMPHASIS_FROM_HZ) / rate)
  return mapColumns(resampledColumns(windows, resampling), count, bytesFor('f64', size, size), (io) => {
    const { burgPolynomial, rootAngles } = io.workspace.kernels
    const taper = loadGaussian(io, size)
    const errors = io.allocate(size)
    const [polynomial, angles, spare] = [order + 1, order, order].map((length) => io.allocate(length))
    return (levels, target) => {
      io.kernels.emphasizeWindow(levels, taper, errors, size, 0, emphasis)
      io.kernels.scaleInto(errors, levels, size, 1)
      const degree = burgPolynomial(errors, levels, size, order, polynomial)
      rootAngles(polynomial, degree, angles, spare)
      const formants = io.view(target, count).fill(0)
      let found = 0
      for (const angle of io.view(angles, degree).sort()) {
        const hz = (angle * rate) / (2 * Math.PI)
        if (hz >= MARGIN_HZ && hz <= rate / 2 - MARGIN_HZ && found < count) formants[found++] = hz
      }
    }
  })
}
