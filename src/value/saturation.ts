// Taking a value apart and putting it together again without counting its saturated samples twice.
import type { AudioSamples } from '../api/audio-samples.generated.js'

/** Which samples were cut is not recorded, so each part carries the count of its whole, which is kept here. */
const wholes = /* @__PURE__ */ new WeakMap<AudioSamples, AudioSamples>()

/** Notes that `part` is no more than some samples of `whole`. */
export function asPartOf<A extends AudioSamples>(whole: AudioSamples, part: A): A {
  if (whole.saturated > 0) wholes.set(part, wholes.get(whole) ?? whole)
  return part
}

/** What joining a list adds to the count of its first value. Parts of one whole count once between them. */
export function saturatedAfterFirst(list: readonly AudioSamples[]): number {
  const seen = new Set<AudioSamples>()
  let total = 0
  for (const audio of list) {
    const whole = wholes.get(audio)
    if (!whole || !seen.has(whole)) total += audio.saturated
    if (whole) seen.add(whole)
  }
  return total - list[0].saturated
}
