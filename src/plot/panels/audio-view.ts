// A figure of audio is made in two steps: a meter sums the audio up in bounded memory, and panels draw that at any
// width. A value is measured when it is first drawn and a stream as it runs, by the same code.
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { FrameRange } from '../../checks/time.js'
import type { CheckedWindow } from '../../checks/window.js'
import type { Meter } from '../../pipeline/meter.js'
import { measure } from '../../pipeline/on-values.js'
import type { Input } from '../../pipeline/operation.js'
import { TIME_TITLE, type Axis } from '../drawing/axis.js'
import type { Panel } from '../drawing/panel.js'
import { once } from '../once.js'
import type { ResultView } from './reading.js'

export interface AudioView extends ResultView {
  readonly input: Input
  /** Names the chosen channels. */
  readonly label?: string
  readonly fftSize?: number
  readonly window: CheckedWindow
  readonly clipping?: boolean
}

/** What is known of a stream only once it has run. */
export interface Shown {
  readonly frames: FrameRange
  readonly saturated: number
}

export interface AudioPicture<Summary extends object> {
  /** The meter gets all of the input, and measures these frames. Their end is Infinity for all of a stream. */
  meter(frames: FrameRange): Meter<Summary>
  panels(shown: Shown, summary: () => Summary): Panel[]
}

export function panelsOfValue<Summary extends object>(
  picture: AudioPicture<Summary>,
  audio: AudioSamples,
  frames: FrameRange,
): Panel[] {
  const summary = once(() => measure(audio, () => picture.meter(frames)))
  return picture.panels({ frames, saturated: audio.saturated }, summary)
}

export function timeAxisOf({ start, end }: FrameRange, sampleRate: number): Axis {
  return { title: TIME_TITLE, range: [start / sampleRate, end / sampleRate] }
}
