import type { Block } from '../kernels/pending.js'
import type { Clipping } from '../value/saturation.js'

/** Audio to anything else. The result is the same bits however the audio was split into blocks. */
export interface Meter<Result> {
  /** The block is not empty, and is valid only during the call. */
  push(block: Block): void
  /** `clipping` is that of the audio, for a result that can be turned back into audio. */
  finish(clipping?: Clipping): Result
}

export function mapMeter<A, B>(meter: Meter<A>, map: (result: A) => B): Meter<B> {
  return { push: (block) => meter.push(block), finish: (clipping) => map(meter.finish(clipping)) }
}

/** Feeds several meters from one pass, and gives their results under the same keys. */
export function fanOut<Results>(meters: { readonly [Key in keyof Results]: Meter<Results[Key]> }): Meter<Results> {
  const entries = Object.entries<Meter<unknown>>(meters)
  return {
    push: (block) => entries.forEach(([, meter]) => meter.push(block)),
    finish: (clipping) => Object.fromEntries(entries.map(([key, meter]) => [key, meter.finish(clipping)])) as Results,
  }
}
