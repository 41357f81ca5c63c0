import type { Eq as EqInstance } from 'fp-ts/lib/Eq.js'
import type { Show as ShowInstance } from 'fp-ts/lib/Show.js'
import { run } from '../base/boundary.js'
import { checkAudio } from '../value/value.js'
import { equals, summarize } from '../value/identity.js'
import type { AudioSamples } from './audio-samples.generated.js'

/**
 * Equality as in {@link AudioSamples.equals}.
 *
 * @example
 * ```ts
 * const audio = silence({ frames: 1, sampleRate: 8000 })
 * A.Eq.equals(audio, audio.copy()) // => true
 * ```
 * @category Value
 * @api fp
 */
export const Eq: EqInstance<AudioSamples> = Object.freeze({
  equals: (first: AudioSamples, second: AudioSamples) => run('Eq.equals', () => equals(checkAudio(first), second)),
})

/**
 * The one-line form of {@link AudioSamples.toString}.
 *
 * @example
 * ```ts
 * A.Show.show(silence({ frames: 8, sampleRate: 8 })) // => 'AudioSamples(f32, mono, 8 Hz, 8 frames (1 s))'
 * ```
 * @category Value
 * @api fp
 */
export const Show: ShowInstance<AudioSamples> = Object.freeze({
  show: (audio: AudioSamples) => run('Show.show', () => summarize(checkAudio(audio))),
})
