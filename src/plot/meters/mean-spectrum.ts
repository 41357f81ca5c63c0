// What the spectrum of audio is drawn from: the mean power of windows that overlap by half.
import { weightsOf, type CheckedWindow } from '../../checks/window.js'
import { dbOfPower } from '../../dsp/levels/decibels.js'
import { joinPlanes } from '../../dsp/planes/compute.js'
import type { WindowGrid, Windows } from '../../dsp/spectral/framing.js'
import { trackOf } from '../../dsp/spectral/track.js'
import { lengthOf, sliceBlock, type Block } from '../../kernels/pending.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { framerOf, fullScaleDb, withWindowPowers, zoomTracker } from './window-powers.js'

const lastFrames = (block: Block, count: number): Block => sliceBlock(block, Math.max(0, lengthOf(block) - count))

/** Gives the level of each bin in dBFS, per channel. The first window starts with the audio, and the last ends with it. */
export function meanSpectrumMeter(input: Input, fftSize: number, window: CheckedWindow): Meter<Float64Array[]> {
  const { dtype, sampleRate, channelCount } = input
  let transform = { fftSize, weights: weightsOf(window, fftSize, 'periodic'), zoom: 1 }
  // A window whose first weight is zero starts a frame early, or an impulse at the start would read as silence.
  const lead = Math.abs(transform.weights[0]) < 1e-12 ? 1 : 0
  const hop = Math.floor(fftSize / 2)
  const countFor = (frames: number): number => Math.max(0, 1 + Math.floor((lead + frames - fftSize) / hop))
  const grid: WindowGrid = { size: fftSize, hop, start: -lead, padMode: 'constant', countFor }
  const sums = Array.from({ length: channelCount }, () => new Float64Array(Math.floor(fftSize / 2) + 1))
  const add = (windows: Windows, powers: Float64Array): void =>
    withWindowPowers(windows, transform, (fold) => {
      for (let i = 0; i < windows.count; i++) fold(i, powers, 'sum')
    })
  const framers = sums.map((powers) => framerOf(input, grid, (windows) => add(windows, powers)))
  const zoomAfter = zoomTracker(dtype)
  let tail: Block | undefined
  let frameCount = 0

  function setZoom(zoom: number): void {
    const ratio = zoom / transform.zoom
    if (ratio === 1) return
    for (const powers of sums) powers.set(powers.map((power) => power * ratio * ratio))
    transform = { ...transform, zoom }
  }

  /** Audio shorter than a window gets one of its own length, unless the weights are the caller's. */
  function addLastWindow(planes: Block): void {
    const size = window instanceof Float64Array ? fftSize : Math.min(fftSize, lead + frameCount)
    transform = { ...transform, weights: weightsOf(window, size, 'periodic') }
    const start = Math.max(-lead, lengthOf(planes) - size)
    planes.forEach((plane, channel) =>
      add({ ...grid, size, start, count: 1, track: trackOf([plane], dtype, sampleRate) }, sums[channel]),
    )
  }

  return {
    push(block) {
      setZoom(zoomAfter(block))
      framers.forEach((framer, channel) => framer.push([block[channel]]))
      const joined = lastFrames(block, fftSize).map((end, i) => joinPlanes(tail ? [tail[i], end] : [end], dtype))
      tail = lastFrames(joined, fftSize)
      frameCount += lengthOf(block)
    },
    finish() {
      for (const framer of framers) framer.finish()
      const whole = countFor(frameCount)
      const hasRest = whole === 0 || (lead + frameCount - fftSize) % hop !== 0
      if (hasRest && tail) addLastWindow(tail)
      const offsetDb = fullScaleDb(transform)
      return sums.map((powers) => powers.map((power) => dbOfPower(power / (whole + Number(hasRest))) - offsetDb))
    },
  }
}
