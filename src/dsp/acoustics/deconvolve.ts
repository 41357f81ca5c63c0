// Division of spectra, regularised where the divisor is weak (Kirkeby, Nelson, Hamada and Orduña-Bustamante, 1998).
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { planesToFill } from '../../base/uncleared.js'
import { withBlockIo } from '../../kernels/block-io.js'
import type { Rendered } from '../../kernels/driver.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import { bytesFor, nextFastSize, realFftPlan } from '../fft/index.js'
import { allocateSplit } from '../fft/scratch.js'
import { peakOf, zoomFor } from '../levels/moments.js'
import { checkFinite } from '../spectral/columns.js'

/**
 * The power at which a bin is halved, as a share of the mean over the bins: 35 dB under it. The mean serves better than
 * the greatest, which a pink spectrum has far above most of its band.
 */
const FLOOR = 3e-4

interface Samples {
  readonly planes: Block
  readonly dtype: DType
}

/** The response of each channel of the recording. The excitation has one channel, or as many. */
export function deconvolvePlanes(recording: Samples, excitation: Samples): Rendered {
  const frameCount = lengthOf(recording.planes)
  // With room for both, what comes before time 0, such as a sweep's harmonics, does not wrap into the response.
  const size = nextFastSize(frameCount + lengthOf(excitation.planes))
  const plan = realFftPlan(size, 'f64')
  const { binCount } = plan
  return withBlockIo('f64', plan.workspaceBytes + bytesFor('f64', size) + 4 * bytesFor('f64', binCount), (io) => {
    const { workspace, kernels } = io
    const fft = plan.bind(workspace)
    const levels = io.allocate(size)
    const inverse = allocateSplit(workspace, 'f64', binCount)
    const { re, im } = allocateSplit(workspace, 'f64', binCount)
    const planes = planesToFill(recording.dtype, recording.planes.length, frameCount)
    let zoom = 1

    function invert(channel: number): void {
      io.load(excitation.planes[channel], excitation.dtype, 0, size, levels)
      const [min, max] = io.extremes(levels, size)
      if (min === max) {
        const which = excitation.planes.length > 1 ? `channel ${channel} of the excitation` : 'the excitation'
        fail('InvariantError', `${which} is silent, so it excites nothing; pass the sweep or noise that was played`)
      }
      zoom = zoomFor(peakOf({ min, max }))
      kernels.scale(levels, size, zoom)
      // By Parseval's theorem, the sum of the squares is the mean power of the bins.
      const floor = FLOOR * kernels.sumOfSquares(levels, size, 0)
      fft.forward(levels, inverse.re, inverse.im)
      workspace.kernels.invertBins(inverse.re, inverse.im, binCount, floor)
    }

    recording.planes.forEach((plane, channel) => {
      if (channel < excitation.planes.length) invert(channel)
      io.load(plane, recording.dtype, 0, size, levels)
      kernels.scale(levels, size, zoom)
      fft.forward(levels, re, im)
      kernels.complexMultiply(re, im, inverse.re, inverse.im, re, im, binCount)
      fft.inverse(re, im, levels)
      checkFinite(io, levels, frameCount)
      io.store(levels, planes[channel], recording.dtype, 0, frameCount)
    })
    return { planes, saturated: io.saturated }
  })
}
