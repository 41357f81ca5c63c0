// Where audio sounds, by the RMS of its windows against that of the loudest, as librosa.effects.trim.
import type { DType } from '../../base/dtype.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import { collectColumns } from '../spectral/collect.js'
import { gridOf, windowsOf } from '../spectral/framing.js'
import { trackOf } from '../spectral/track.js'
import { windowRms } from '../spectral/window-levels.js'
import type { Span } from './level-runs.js'

const WINDOW_FRAMES = 2048
const HOP = 512
const MIN_RMS = 1e-5

/** From the first window in which a channel's RMS is above `share` of the greatest, to the last. `share` is at most 1. */
export function findSoundingSpan(planes: Block, dtype: DType, sampleRate: number, share: number): Span {
  const grid = gridOf(WINDOW_FRAMES, HOP, true, 'constant')
  const levels = new Float64Array(grid.countFor(lengthOf(planes))).fill(MIN_RMS)
  for (const plane of planes) {
    const own = collectColumns(windowRms(windowsOf(trackOf([plane], dtype, sampleRate), grid)))
    own.forEach((rms, window) => (levels[window] = Math.max(levels[window], rms)))
  }
  const greatest = levels.reduce((a, b) => Math.max(a, b))
  const sounds = (level: number): boolean => level > share * greatest || level === greatest
  let last = levels.length - 1
  while (!sounds(levels[last])) last--
  return { start: levels.findIndex(sounds) * HOP, end: Math.min(lengthOf(planes), (last + 1) * HOP) }
}
