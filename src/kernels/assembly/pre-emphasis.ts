import { mul, sub } from './lib/complex'
import { bytesOf, vectorBytesOf } from './lib/vector'

/** Takes away `mean`, then `emphasis` times the level before, and applies the taper. The first level precedes itself. */
export function emphasizeWindow<T>(levels: usize, taper: usize, target: usize, count: i32, mean: T, emphasis: T): void {
  const means = v128.splat<T>(mean)
  const emphases = v128.splat<T>(emphasis)
  const first = load<T>(levels) - mean
  store<T>(target, (first - emphasis * first) * load<T>(taper))
  let at: usize = sizeof<T>()
  for (const end = at + vectorBytesOf<T>(count - 1); at < end; at += 16) {
    const level = sub<T>(v128.load(levels + at), means)
    const before = sub<T>(v128.load(levels + at - sizeof<T>()), means)
    v128.store(target + at, mul<T>(sub<T>(level, mul<T>(emphases, before)), v128.load(taper + at)))
  }
  for (; at < bytesOf<T>(count); at += sizeof<T>()) {
    const before = load<T>(levels + at - sizeof<T>()) - mean
    store<T>(target + at, (load<T>(levels + at) - mean - emphasis * before) * load<T>(taper + at))
  }
}
