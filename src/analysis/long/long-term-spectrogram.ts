import { counted } from '../../base/describe.js'
import { precisionOf, type DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { snapshot } from '../../base/snapshot.js'
import { checkOptions } from '../../checks/arguments.js'
import { PlaneJoiner } from '../../dsp/planes/joiner.js'
import { checkMatrixSize } from '../../dsp/spectral/columns.js'
import type { Floats } from '../../dsp/spectral/numeric.js'
import { checkWindowWork } from '../../dsp/spectral/work-limit.js'
import { lengthOf, sliceBlock } from '../../kernels/pending.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { binAxis, type ResultPrecision } from '../../results/data.js'
import { createMatrix, type FeatureMatrix } from '../../results/matrix.js'
import { dataOf } from '../../results/result.js'
import type { Spectrum } from '../../results/spectrum.js'
import { signalOf } from '../../value/signal.js'
import { PSD_KEYS, segmentSizeOf, welchMeter, type PsdOptions } from '../spectral/psd.js'
import { checkInterval, intervalAxis, Intervals, type IntervalOptions } from './intervals.js'

/**
 * Options of `longTermSpectrogram`: an interval, and those of `psd`.
 *
 * @category Analysis
 * @api type
 */
export interface LongTermSpectrogramOptions extends IntervalOptions, PsdOptions {}

/**
 * A spectrogram for hours of sound: column i is the {@link AudioSamples.psd} of the i-th `interval` seconds, in power per
 * Hz, and its time is that interval's middle. A last stretch shorter than one segment is left out.
 *
 * @throws `ParameterError` if a segment is longer than the interval. `MismatchError` if it is longer than the audio.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const overview = await stream.longTermSpectrogram({ interval: 10, channel: 'mix', segmentSize: 1024 })
 * overview.shape // => [513, 4]
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function longTermSpectrogram<D extends DType>(
  input: Input,
  options: LongTermSpectrogramOptions,
): Meter<FeatureMatrix<'power/Hz', ResultPrecision<D>>> {
  const { interval, ...checked } = snapshot(checkOptions(options, ['interval', ...PSD_KEYS]))
  const frames = checkInterval(input, interval)
  const segmentSize = segmentSizeOf(checked, frames)
  if (segmentSize > frames) {
    const problem = `an interval of ${interval} s has ${counted(frames, 'frame')} and one segment takes ${segmentSize}`
    fail('ParameterError', `${problem}; use a longer interval or a smaller segmentSize`)
  }
  const startColumn = (): Meter<Spectrum> =>
    welchMeter({ ...signalOf(input), frameCount: undefined }, checked, segmentSize)
  let column = startColumn()
  const { fftSize = segmentSize, overlap = Math.floor(segmentSize / 2) } = checked
  const rows = binAxis(fftSize, input.sampleRate)
  const columns = new PlaneJoiner(precisionOf(input.dtype))
  let count = 0
  if (input.frameCount !== undefined) {
    checkMatrixSize(rows.count, Math.floor(input.frameCount / frames))
    checkWindowWork(input.frameCount / (segmentSize - overlap), fftSize, segmentSize - overlap)
  }
  const intervals = new Intervals(frames, (frameCount) => {
    // With no column at all, the meter says that the audio is too short.
    if (frameCount < segmentSize && count > 0) return
    checkMatrixSize(rows.count, ++count)
    columns.add(dataOf(column.finish()).values)
    column = startColumn()
  })
  return {
    push: (block) =>
      intervals.advance(lengthOf(block), (start, length) => column.push(sliceBlock(block, start, start + length))),
    finish() {
      intervals.finish()
      const time = intervalAxis(count, frames, input.sampleRate)
      return createMatrix({
        name: 'long-term spectrogram',
        unit: 'power/Hz',
        values: columns.finish() as Floats,
        time,
        rows,
      })
    },
  }
}
