import { platform } from '#platform'
import { peak } from '../../analysis/statistics/single-statistics.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { checkAbortSignal, stopIfAborted } from '../../checks/abort.js'
import { checkOptions } from '../../checks/arguments.js'
import { createWarn } from '../../formats/warnings.js'
import { measure } from '../../pipeline/on-values.js'
import { checkAudio } from '../../value/value.js'
import { playInBrowser } from './browser.js'
import { playOnSystem } from './system.js'

/**
 * Options of `play`.
 *
 * @category Files
 * @api type
 */
export interface PlayOptions {
  /** Stops the sound, and the call fails with an `IoError`. Default: none. */
  readonly signal?: AbortSignal
}

/**
 * Plays audio on the default device, and resolves when it has ended. A browser uses Web Audio. Elsewhere the audio goes
 * as 16 bits to the system's player: `afplay` on macOS, PowerShell's `SoundPlayer` on Windows, and otherwise the first of
 * `pw-play`, `paplay`, `aplay` and `sox` that works. Levels beyond ±1 are clipped, with a warning on the console.
 *
 * @throws `UnsupportedError` if there is no player, or the browser refuses the rate or the channel count. `IoError` if no
 * player can open a device, if the browser is waiting for a click before it allows sound, or on an abort.
 * @example
 * ```ts no-run
 * const tone = sine({ frequency: 440, amplitude: 0.2, duration: 1, sampleRate: 48_000 })
 * await play(tone.fadeOut(0.1))
 * ```
 * @category Files
 * @api function
 */
export async function play(audio: AudioSamples, options?: PlayOptions): Promise<void> {
  checkAudio(audio)
  const signal = checkAbortSignal(checkOptions(options, ['signal']).signal)
  stopIfAborted(signal)
  if (measure(audio, peak) > 1) createWarn({})('play clips the levels beyond ±1; call normalize() first')
  await (platform.system === 'web' ? playInBrowser(audio, signal) : playOnSystem(audio, platform.system, signal))
}
