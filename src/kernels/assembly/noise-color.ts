import { sumOfF64Lanes } from './lib/vector'

/**
 * Colours f64 noise in place: a symmetric 9-tap filter, then a direct path and 8 one-pole filters side by side.
 * `levels` holds `count + 8` values. `filter` holds 8 poles, their 8 weights, the direct weight and 5 taps, centre
 * first. `state` holds each pole's last output.
 */
export function colorNoise(levels: usize, count: i32, filter: usize, state: usize): void {
  let a = v128.load(state)
  let b = v128.load(state, 16)
  let c = v128.load(state, 32)
  let d = v128.load(state, 48)
  for (let i = 0; i < count; i++, levels += 8) {
    const input =
      load<f64>(filter, 136) * load<f64>(levels, 32) +
      load<f64>(filter, 144) * (load<f64>(levels, 24) + load<f64>(levels, 40)) +
      load<f64>(filter, 152) * (load<f64>(levels, 16) + load<f64>(levels, 48)) +
      load<f64>(filter, 160) * (load<f64>(levels, 8) + load<f64>(levels, 56)) +
      load<f64>(filter, 168) * (load<f64>(levels) + load<f64>(levels, 64))
    const inputs = f64x2.splat(input)
    a = f64x2.add(f64x2.mul(a, v128.load(filter)), f64x2.mul(inputs, v128.load(filter, 64)))
    b = f64x2.add(f64x2.mul(b, v128.load(filter, 16)), f64x2.mul(inputs, v128.load(filter, 80)))
    c = f64x2.add(f64x2.mul(c, v128.load(filter, 32)), f64x2.mul(inputs, v128.load(filter, 96)))
    d = f64x2.add(f64x2.mul(d, v128.load(filter, 48)), f64x2.mul(inputs, v128.load(filter, 112)))
    store<f64>(levels, sumOfF64Lanes(f64x2.add(f64x2.add(a, b), f64x2.add(c, d))) + input * load<f64>(filter, 128))
  }
  v128.store(state, a)
  v128.store(state, b, 16)
  v128.store(state, c, 32)
  v128.store(state, d, 48)
}
