// An <audio> element that any browser can play, with a note of each way in which it differs from the audio.
import { peak } from '../../analysis/statistics/single-statistics.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { encodeWav } from '../../io/write.js'
import { toMono } from '../../operations/channels/to-mono.js'
import { resample } from '../../operations/conversion/resample.js'
import { normalize } from '../../operations/levels/normalize.js'
import { apply, measure } from '../../pipeline/on-values.js'
import { clamp } from '../drawing/axis.js'
import { dataUrl, element, textElement } from '../drawing/markup.js'
import { formatNumber } from '../drawing/text.js'
import type { Excerpt } from '../meters/excerpt.js'

const RATES = [8000, 48_000] as const

export function playerHtml({ start, frameCount }: Excerpt): string {
  const seconds = (frames: number): string => `${formatNumber(frames / start.sampleRate, 6)} s`
  const changes =
    start.frameCount < frameCount ? [`the first ${seconds(start.frameCount)} of ${seconds(frameCount)}`] : []
  let audio = start
  function change(next: AudioSamples, note: string): void {
    audio = next
    changes.push(note)
  }
  if (measure(audio, peak) > 1) change(apply(audio, normalize), 'turned down to full scale')
  if (audio.channelCount > 2) change(apply(audio, toMono), `${audio.channelCount} channels mixed to one`)
  const rate = clamp(audio.sampleRate, ...RATES)
  if (rate !== audio.sampleRate)
    change(
      apply(audio, (input) => resample(input, rate)),
      `resampled to ${rate} Hz`,
    )
  const src = dataUrl('audio/wav', encodeWav(audio, { dtype: 'i16', onClip: 'ignore' }))
  const player = element('audio', { controls: '', preload: 'metadata', style: 'display:block;width:100%', src }, '')
  if (changes.length === 0) return player
  return player + textElement('p', `Preview: ${changes.join(', ')}.`, { style: 'margin:4px 0;font-size:13px' })
}
