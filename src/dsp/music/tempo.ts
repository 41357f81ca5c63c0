// The tempo, from the mean of an autocorrelation tempogram (Grosche, Müller and Kurth, 2010), as in librosa.
import { log1p, log2 } from '../../kernels/math.js'
import { withWorkspace } from '../../kernels/workspace.js'
import { bytesFor } from '../fft/index.js'
import { indexOfLargest, TINY, type Floats } from '../spectral/numeric.js'
import { windowWeights } from '../windows/windows.js'
import { autocorrelationPlan } from './autocorrelation.js'

const TEMPOGRAM_SECONDS = 8
export const MAX_BPM = 320

/** With `padding` values at each end that ramp to zero. */
function withRamps(strength: Floats, padding: number): Float64Array {
  const padded = new Float64Array(strength.length + 2 * padding)
  padded.set(strength, padding)
  for (let i = 0; i < padding; i++) {
    padded[i] = (strength[0] * i) / padding
    padded[padded.length - 1 - i] = (strength[strength.length - 1] * i) / padding
  }
  return padded
}

function meanTempogram(strength: Floats, size: number): Float64Array {
  const padded = withRamps(strength, Math.floor(size / 2))
  const plan = autocorrelationPlan(size, size - 1, 'f64')
  return withWorkspace(plan.workspaceBytes + bytesFor('f64', size, size), (workspace) => {
    const { applyGains, addScaled } = workspace.kernels.f64
    const correlator = plan.bind(workspace)
    const [input, output] = [correlator.input, correlator.output].map((pointer) => workspace.view('f64', pointer, size))
    const taper = workspace.upload('f64', windowWeights({ name: 'hann' }, size, 'periodic'))
    const mean = workspace.allocateZeros('f64', size)
    for (let window = 0; window < strength.length; window++) {
      input.set(padded.subarray(window, window + size))
      applyGains(correlator.input, taper, size)
      correlator.run()
      // No lag correlates more than lag 0.
      if (output[0] >= TINY.f64) addScaled(mean, correlator.output, size, 1 / output[0] / strength.length)
    }
    return workspace.view('f64', mean, size).slice()
  })
}

/** In beats per minute. A tempo an octave away from `startBpm` needs more evidence. */
export function estimateTempo(strength: Floats, sampleRate: number, hop: number, startBpm: number): number {
  const bpmOf = (lag: number): number => (60 * sampleRate) / (hop * lag)
  const scores = meanTempogram(strength, Math.floor((TEMPOGRAM_SECONDS * sampleRate) / hop)).map((value, lag) => {
    if (bpmOf(lag) >= MAX_BPM) return -Infinity
    const octaves = log2(bpmOf(lag) / startBpm)
    return log1p(1e6 * value) - 0.5 * octaves * octaves
  })
  return bpmOf(indexOfLargest(scores))
}
