import { add, mul } from './lib/complex'
import { bytesOf } from './lib/vector'

/**
 * target[i] = the sum of taps[k] × window[i + tapCount - 1 - k]. It writes and reads up to 63 bytes past both ends, so
 * that every sum is made the same way wherever it lies in a block.
 */
export function convolveDirectly<T>(window: usize, taps: usize, tapCount: i32, target: usize, count: i32): void {
  const tapsEnd = taps + bytesOf<T>(tapCount)
  for (const end = target + bytesOf<T>(count); target < end; target += 64, window += 64) {
    let a = v128.splat<T>(0)
    let b = a
    let c = a
    let d = a
    for (let tap = tapsEnd, at = window; tap > taps; at += sizeof<T>()) {
      tap -= sizeof<T>()
      const weight = v128.load_splat<T>(tap)
      a = add<T>(a, mul<T>(weight, v128.load(at)))
      b = add<T>(b, mul<T>(weight, v128.load(at, 16)))
      c = add<T>(c, mul<T>(weight, v128.load(at, 32)))
      d = add<T>(d, mul<T>(weight, v128.load(at, 48)))
    }
    v128.store(target, a)
    v128.store(target, b, 16)
    v128.store(target, c, 32)
    v128.store(target, d, 48)
  }
}
