// Panels for results that are plain objects: correlations and the responses of filters. They may come from anywhere,
// so they are checked and copied.
import { fail } from '../../base/errors.js'
import { checkNumbers, checkSampleRate, isTypedArray, reject } from '../../checks/arguments.js'
import { exp, log } from '../../kernels/math.js'
import type { FilterDesign } from '../../operations/filters/design.js'
import type { FrequencyResponse } from '../../operations/filters/response.js'
import { roomyRange, type AxisScale, type Range } from '../drawing/axis.js'
import type { Panel } from '../drawing/panel.js'
import { extentOf, frequencyAxis } from './frequency-axis.js'
import { drawCurves, type Curve } from './lines.js'
import type { ResultView } from './reading.js'

const RESPONSE_DEPTH_DB = 100
/** The number of points for each spacing, linear and logarithmic. Enough to find the bottom of a narrow notch. */
const RESPONSE_POINTS = 4096

function curveThrough(names: readonly [string, string], positions: unknown, values: unknown): Curve {
  const places = checkNumbers(names[0], positions)
  if (!Array.isArray(values) && !isTypedArray(values)) return reject(names[1], values, 'an array of numbers')
  const heights = Float64Array.from(values as ArrayLike<unknown>, (value, i) =>
    typeof value === 'number' ? value : reject(`${names[1]}[${i}]`, value, 'a number'),
  )
  if (places.length === 0) reject(names[0], positions, 'at least one number')
  if (places.length !== heights.length) {
    const fix = 'give one for each'
    fail('MismatchError', `there are ${places.length} ${names[0]} and ${heights.length} of ${names[1]}; ${fix}`)
  }
  const order = Uint32Array.from(places.keys())
  if (places.some((place, i) => place < places[i - 1])) order.sort((a, b) => places[a] - places[b])
  return { count: order.length, at: (i) => places[order[i]], valueAt: (i) => heights[order[i]] }
}

const endsOf = ({ count, at }: Curve): Range => [at(0), at(count - 1)]

export function correlationPanel(
  result: { lags: unknown; values: unknown },
  { height = 200, range }: ResultView,
): Panel {
  const curve = curveThrough(['lags', 'values'], result.lags, result.values)
  return {
    description: 'Correlation',
    height,
    x: { title: 'Lag (frames)', range: roomyRange(endsOf(curve)) },
    draw: (area) => drawCurves([curve], { title: 'Correlation', range }, area),
  }
}

export function responsePanels(response: FrequencyResponse, view: ResultView): Panel[] {
  const { height = 200, range, scale = 'log' } = view
  const frequencies = checkNumbers('frequencies', response.frequencies, { min: 0 })
  const gain = curveThrough(['frequencies', 'magnitudeDb'], frequencies, response.magnitudeDb)
  const phase = curveThrough(['frequencies', 'phase'], frequencies, response.phase)
  // The phase is undefined where the gain is practically zero.
  const degrees = {
    ...phase,
    valueAt: (i: number) => (gain.valueAt(i) < -250 ? NaN : (phase.valueAt(i) * 180) / Math.PI),
  }
  const [low, high] = endsOf(gain)
  const x = frequencyAxis(gain, low < high ? [low, high] : extentOf({ ...gain, count: 1 }, scale), { ...view, scale })
  const ticks = [-180, -90, 0, 90, 180].map((value) => ({ value, label: String(value).replace('-', '−') }))
  const angles = { title: 'Phase (°)', range: [-200, 200], ticks } as const
  const gains = { title: 'Gain (dB)', range, depth: RESPONSE_DEPTH_DB }
  const description = 'Frequency response'
  return [
    { description, height, x, draw: (area) => drawCurves([gain], gains, area) },
    {
      description,
      height: Math.round(height * 0.6),
      x,
      yLabel: angles.title,
      draw: (area) => ({ ...drawCurves([degrees], angles, area), y: angles }),
    },
  ]
}

/** Linearly and logarithmically spaced frequencies together, so that the curve is smooth on any axis. */
function probeFrequencies([low, high]: Range): Float64Array {
  const lowest = low || high / 1e4
  const shares = Array.from({ length: RESPONSE_POINTS + 1 }, (_, i) => i / RESPONSE_POINTS)
  const both = shares.flatMap((share) => [low + share * (high - low), lowest * exp(share * log(high / lowest))])
  return Float64Array.from(both, (hz) => Math.min(high, hz)).sort()
}

export function designPanels(design: FilterDesign, view: ResultView): Panel[] {
  const nyquist = checkSampleRate(design.sampleRate) / 2
  const scale: AxisScale = view.scale ?? 'log'
  const { fMin = scale === 'log' ? Math.min(10, (view.fMax ?? nyquist) / 1000) : 0, fMax = nyquist } = view
  const { range } = frequencyAxis({ count: 1, at: () => nyquist }, [0, nyquist], { scale, fMin, fMax })
  return responsePanels(design.response(probeFrequencies([range[0], Math.min(nyquist, range[1])])), {
    ...view,
    fMin,
    fMax,
  })
}
