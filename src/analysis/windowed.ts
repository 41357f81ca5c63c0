// Meters that work window by window. A `Framer` turns the pushed blocks into windows.
import { counted } from '../base/describe.js'
import { fail } from '../base/errors.js'
import { ifGiven } from '../checks/arguments.js'
import { ColumnCollector } from '../dsp/spectral/collect.js'
import type { Columns } from '../dsp/spectral/columns.js'
import { Framer } from '../dsp/spectral/framer.js'
import { windowsOf, type Windows } from '../dsp/spectral/framing.js'
import type { Floats } from '../dsp/spectral/numeric.js'
import { complexColumns, strengthColumns, type Exponent } from '../dsp/spectral/stft.js'
import { trackOf } from '../dsp/spectral/track.js'
import { checkWindowWork } from '../dsp/spectral/work-limit.js'
import type { Meter } from '../pipeline/meter.js'
import { wholeClip } from '../pipeline/stages.js'
import type { TimeAxis } from '../results/data.js'
import type { Feature, Spectra } from '../results/features/spectra.js'
import type { Clipping } from '../value/saturation.js'
import { blockOf } from '../value/value.js'
import type { StftPlan, WindowPlan } from './options.js'

/** How many windows audio of this length has. Throws if it has none. */
function checkWindowCount({ grid, shortfall }: WindowPlan, frameCount: number): number {
  const count = grid.countFor(frameCount)
  checkWindowWork(count, grid.size, grid.hop)
  return count > 0 ? count : fail('MismatchError', `the audio has ${counted(frameCount, 'frame')} and ${shortfall}`)
}

/** Gives `add` the windows in batches, in order. */
export function windowMeter<Result>(
  plan: WindowPlan,
  add: (windows: Windows) => unknown,
  finish: (time: TimeAxis, frameCount: number, clipping?: Clipping) => Result,
): Meter<Result> {
  const { input, pick, precision, grid, firstCenter } = plan
  const { dtype, sampleRate } = input
  if (input.frameCount !== undefined) checkWindowCount(plan, input.frameCount)
  let windowCount = 0
  const framer = new Framer({ dtype, precision, sampleRate, frameCount: input.frameCount }, grid, (windows) => {
    checkWindowWork((windowCount += windows.count), grid.size, grid.hop)
    add(windows)
  })
  return {
    push: (block) => framer.push(pick(block)),
    finish(clipping) {
      const frameCount = framer.finish()
      return finish(
        { count: checkWindowCount(plan, frameCount), sampleRate, hop: grid.hop, firstCenter },
        frameCount,
        clipping,
      )
    },
  }
}

/** Keeps a column of values for each window. */
export function columnMeter<Result>(
  plan: WindowPlan,
  columnsOf: (windows: Windows) => Columns,
  finish: (values: Floats, time: TimeAxis) => Result,
): Meter<Result> {
  const collector = new ColumnCollector(ifGiven(plan.input.frameCount, plan.grid.countFor))
  return windowMeter(
    plan,
    (windows) => collector.add(columnsOf(windows)),
    (time) => finish(collector.finish(), time),
  )
}

/** All the windows at once. On a stream it throws an UnsupportedError with the message `why`. */
export function wholeWindows(plan: WindowPlan, why = ''): Windows {
  const audio = wholeClip(plan.input, why)
  checkWindowCount(plan, audio.frameCount)
  return windowsOf(trackOf(plan.pick(blockOf(audio)), audio.dtype, audio.sampleRate), plan.grid)
}

export function featureMeter<Result>(plan: StftPlan, define: (spectra: Spectra) => Feature<Result>): Meter<Result> {
  const spectraOf = (windows: Windows, exponent: Exponent): Columns =>
    strengthColumns(complexColumns(windows, plan), exponent)
  const { exponent, reduce, finish } = define({
    sampleRate: plan.input.sampleRate,
    fftSize: plan.grid.size,
    precision: plan.precision,
    whole: (power, why) => spectraOf(wholeWindows(plan, why), power),
  })
  return columnMeter(plan, (windows) => reduce(spectraOf(windows, exponent)), finish)
}
