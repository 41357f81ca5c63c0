import { platform } from '#platform'
import { peak } from '../../analysis/statistics/single-statistics.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { AudioStream } from '../../api/audio-stream.generated.js'
import { checkAbortSignal, stopIfAborted } from '../../checks/abort.js'
import { checkOptions } from '../../checks/arguments.js'
import { createWarn } from '../../checks/warnings.js'
import { keepBlock } from '../../dsp/planes/compute.js'
import { blocksOf } from '../../pipeline/chain.js'
import { collect } from '../../pipeline/collect.js'
import { flowOfAudio, releaseSources } from '../../pipeline/flow.js'
import { measure } from '../../pipeline/on-values.js'
import { startRun } from '../../pipeline/run.js'
import { flowOf, isStream } from '../../pipeline/stream-value.js'
import { signalOf } from '../../value/signal.js'
import { checkAudio, createAudio } from '../../value/value.js'
import { playInBrowser } from './browser.js'
import { pipeToPlayer, playOnSystem } from './system.js'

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
 * A stream plays as it is read. `afplay` and `SoundPlayer` cannot read a pipe, so on macOS and Windows that needs `sox`;
 * without it the stream is first collected.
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
export async function play(audio: AudioSamples | AudioStream, options?: PlayOptions): Promise<void> {
  const flow = isStream(audio) ? flowOf(audio) : flowOfAudio(checkAudio(audio))
  const signal = checkAbortSignal(checkOptions(options, ['signal']).signal)
  const warn = createWarn({})
  const warnOfClipping = (part: AudioSamples): AudioSamples => {
    if (measure(part, peak) > 1) warn('play clips the levels beyond ±1; call normalize() first')
    return part
  }
  async function* parts(): AsyncGenerator<AudioSamples> {
    const run = startRun(flow, { signal })
    for await (const block of blocksOf(flow, run)) {
      yield warnOfClipping(createAudio({ ...signalOf(flow), planes: keepBlock(block, flow.dtype) }))
    }
  }
  try {
    stopIfAborted(signal)
    if (!isStream(audio)) warnOfClipping(audio)
    if (platform.system === 'web') {
      await (isStream(audio) ? playInBrowser(parts(), signal, flow.sampleRate) : playInBrowser([audio], signal))
    } else if (!isStream(audio)) await playOnSystem(audio, signal)
    else if (!(await pipeToPlayer(flow, parts(), signal))) await play(await collect(audio, { signal }), { signal })
  } finally {
    await releaseSources(flow)
  }
}
