import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { checkMatching } from '../../value/matching.js'
import type { Signal } from '../../value/signal.js'
import { checkAudio } from '../../value/value.js'

/** A recording of noise, of any dtype, at the audio's rate. It has the audio's channels, or one that serves them all. */
export function checkNoiseClip(audio: Signal, noise: unknown): AudioSamples {
  const clip = checkAudio(noise, 'noise')
  checkMatching(audio, clip, clip.channelCount === 1 ? ['sampleRate'] : ['sampleRate', 'channelCount'], 'noise')
  return clip
}
