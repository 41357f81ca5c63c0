// What the spectrogram of audio is drawn from: the greatest level in each band of bins and stretch of time.
import type { FrameRange } from '../../checks/time.js'
import { dbOfPower } from '../../dsp/levels/decibels.js'
import { keepBlock } from '../../dsp/planes/compute.js'
import type { WindowGrid, Windows } from '../../dsp/spectral/framing.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { clamp, type Range } from '../drawing/axis.js'
import type { Positions } from '../drawing/panel.js'
import { PooledColumns } from './pooled-columns.js'
import { framerOf, fullScaleDb, withWindowPowers, zoomTracker } from './window-powers.js'

export interface SpectrogramPlan {
  readonly fftSize: number
  readonly weights: Float64Array
  /** The end is Infinity for all of a stream. Windows reach into the audio around the range. */
  readonly frames: FrameRange
  /** The half-open range of bins of each band. */
  readonly bands: readonly Range[]
  /** Whether all channels go into one picture. */
  readonly isPooled: boolean
}

export interface PeakSpectrogram {
  /** In dBFS, per picture. */
  readonly pictures: readonly PooledColumns[]
  /** Of the columns, in seconds. */
  readonly times: Positions
}

const MAX_COLUMNS = 4096
/** Short audio gets windows closer together, so that it has this many and its picture is smooth. */
const MIN_WINDOWS = 1024

function meterWithHop(input: Input, plan: SpectrogramPlan, hop: number): Meter<PeakSpectrogram> {
  const { fftSize, weights, frames, bands, isPooled } = plan
  const countFor = (frameCount: number): number =>
    Math.floor((Math.min(frameCount, frames.end) - frames.start) / hop) + 1
  const start = frames.start - Math.floor(fftSize / 2)
  const grid: WindowGrid = { size: fftSize, hop, start, padMode: 'constant', countFor }
  const length = isPooled ? 1 : input.channelCount
  const pictures = Array.from({ length }, () => new PooledColumns(bands.length, MAX_COLUMNS))
  const powers = new Float64Array(Math.floor(fftSize / 2) + 1)
  const zoomAfter = zoomTracker(input.dtype)
  let zoom = 1

  function add(windows: Windows, picture: PooledColumns): void {
    const transform = { fftSize, weights, zoom }
    const offsetDb = fullScaleDb(transform)
    const first = (windows.start - start) / hop
    const end = first + windows.count
    picture.growTo(end)
    withWindowPowers(windows, transform, (fold) => {
      for (let window = first; window < end;) {
        const columnEnd = Math.min(end, picture.columnEnd(window))
        powers.fill(0)
        for (; window < columnEnd; window++) fold(window - first, powers, 'greatest')
        bands.forEach(([low, high], band) => {
          let power = 0
          for (let bin = low; bin < high; bin++) power = Math.max(power, powers[bin])
          picture.keep(columnEnd - 1, band, dbOfPower(power) - offsetDb)
        })
      }
    })
  }

  const framers = Array.from({ length: input.channelCount }, (_, channel) =>
    framerOf(input, grid, (windows) => add(windows, pictures[isPooled ? 0 : channel])),
  )
  return {
    push(block) {
      zoom = zoomAfter(block)
      framers.forEach((framer, channel) => framer.push([block[channel]]))
    },
    finish() {
      for (const framer of framers) framer.finish()
      return { pictures, times: pictures[0].positions((window) => (frames.start + window * hop) / input.sampleRate) }
    },
  }
}

export function peakSpectrogramMeter(input: Input, plan: SpectrogramPlan): Meter<PeakSpectrogram> {
  const { fftSize, frames } = plan
  // The windows overlap however long the audio is, so every frame is near the middle of one.
  const maxHop = Math.max(1, Math.floor(fftSize / 4))
  const held: Block[] = []
  let frameCount = 0
  let meter: Meter<PeakSpectrogram> | undefined

  function startWith(length: number): Meter<PeakSpectrogram> {
    const hop = clamp(Math.floor((Math.min(length, frames.end) - frames.start) / MIN_WINDOWS), 1, maxHop)
    const started = meterWithHop(input, plan, hop)
    for (const block of held.splice(0)) started.push(block)
    return started
  }

  if (input.frameCount !== undefined) return startWith(input.frameCount)
  // The hop depends on the length only for short audio, so blocks wait until the stream proves long, or ends.
  return {
    push(block) {
      if (meter) return meter.push(block)
      held.push(keepBlock(block, input.dtype))
      frameCount += lengthOf(block)
      if (frameCount >= frames.start + MIN_WINDOWS * maxHop) meter = startWith(frameCount)
    },
    finish: () => (meter ?? startWith(frameCount)).finish(),
  }
}
