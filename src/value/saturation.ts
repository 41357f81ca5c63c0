// Taking a value apart and putting it together again without counting its saturated samples twice.
import type { AudioSamples } from '../api/audio-samples.generated.js'

/** Maps a part to the value it came from. Which samples clipped is not recorded, so a part has that value's count. */
const wholes = /* @__PURE__ */ new WeakMap<AudioSamples, AudioSamples>()

/** Notes that `part` holds only samples taken from `whole`. */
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
