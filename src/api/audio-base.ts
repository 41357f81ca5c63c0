import { run } from '../base/boundary.js'
import type { DType } from '../base/dtype.js'
import { loadDisplays } from '../base/notebook.js'
import { checkFunction } from '../checks/arguments.js'
import { unwrap, type Step } from '../checks/step.js'
import { summarize } from '../value/identity.js'
import { AudioValue, checkAudio } from '../value/value.js'

/**
 * Immutable audio that knows its dtype `D`, its channel count `C` and its sample rate `R`. It always has at least one
 * channel and one frame, and every sample is finite. Operations return new values and throw an {@link AudioError}.
 * Levels are in full scale (1.0 is 0 dBFS) whatever the dtype, and times in seconds.
 *
 * Make one with `read`, a generator such as `sine`, or a static `from…` method.
 *
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([0, 0.25, -0.5, 0.25], { sampleRate: 4 })
 * audio.normalize().trim(0.5).channelData(0) // => [-1, 0.5]
 * ```
 * @category Value
 */
export class AudioBase<D extends DType, C extends number, R extends number> extends AudioValue<D, C, R> {
  /**
   * Passes this value through steps of your own, or from `audio-samples/fp`, left to right. A `Right` is unwrapped and
   * a `Left` is thrown. Any other error of a step becomes the `cause` of a `ParameterError`.
   *
   * @example
   * ```ts
   * const halve = (audio: AudioSamples) => audio.scale(0.5)
   * AudioSamples.fromMono([1, -1], { sampleRate: 2 }).pipe(halve, A.scale(0.5), A.peak()) // => 0.25
   * ```
   * @category Value
   */
  pipe<A>(a: Step<this, A>): A
  /** Two steps. */
  pipe<A, B>(a: Step<this, A>, b: Step<A, B>): B
  /** Three steps. */
  pipe<A, B, E>(a: Step<this, A>, b: Step<A, B>, c: Step<B, E>): E
  /** Four steps. */
  pipe<A, B, E, F>(a: Step<this, A>, b: Step<A, B>, c: Step<B, E>, d: Step<E, F>): F
  /** Five steps. */
  pipe<A, B, E, F, G>(a: Step<this, A>, b: Step<A, B>, c: Step<B, E>, d: Step<E, F>, e: Step<F, G>): G
  /** Six steps. */
  pipe<A, B, E, F, G, H>(a: Step<this, A>, b: Step<A, B>, c: Step<B, E>, d: Step<E, F>, e: Step<F, G>, f: Step<G, H>): H
  /** Any number of steps that keep the type. */
  pipe(...steps: readonly Step<this, this>[]): this
  pipe(...steps: readonly Step<never, unknown>[]): unknown {
    return run('pipe', () =>
      steps.reduce<unknown>((value, step, i) => unwrap(checkFunction(`step ${i + 1}`, step)(value as never)), this),
    )
  }

  /** @hidden */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return summarize(checkAudio(this))
  }

  /** @hidden */
  [Symbol.for('Deno.customInspect')](): string {
    return summarize(checkAudio(this))
  }

  /** @hidden */
  async [Symbol.for('Jupyter.display')](): Promise<Record<string, string>> {
    return (await loadDisplays()).displayAudio(this)
  }
}
