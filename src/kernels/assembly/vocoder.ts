// A phase vocoder's steps. Spectra are split into real and imaginary arrays, with room for a last partial vector.
import { add, mul, sub } from './lib/complex'
import { bytesOf } from './lib/vector'

/** A partial whose power has grown by this factor since the previous hop is treated as an onset. */
const ONSET_POWER_RATIO = 10

/** sum += a × conj(b) */
export function addCrossSpectrum<T>(
  aRe: usize,
  aIm: usize,
  bRe: usize,
  bIm: usize,
  sumRe: usize,
  sumIm: usize,
  count: i32,
): void {
  for (let at: usize = 0; at < bytesOf<T>(count); at += 16) {
    const xRe = v128.load(aRe + at)
    const xIm = v128.load(aIm + at)
    const yRe = v128.load(bRe + at)
    const yIm = v128.load(bIm + at)
    v128.store(sumRe + at, add<T>(v128.load(sumRe + at), add<T>(mul<T>(xRe, yRe), mul<T>(xIm, yIm))))
    v128.store(sumIm + at, add<T>(v128.load(sumIm + at), sub<T>(mul<T>(xIm, yRe), mul<T>(xRe, yIm))))
  }
}

/** sum += |x|² */
export function addPowerSpectrum<T>(re: usize, im: usize, sum: usize, count: i32): void {
  for (let at: usize = 0; at < bytesOf<T>(count); at += 16) {
    const xRe = v128.load(re + at)
    const xIm = v128.load(im + at)
    v128.store(sum + at, add<T>(v128.load(sum + at), add<T>(mul<T>(xRe, xRe), mul<T>(xIm, xIm))))
  }
}

/**
 * Advances each peak's phase rotation by the angle of `cross` at the peak, and applies the same rotation to every bin
 * down to the valleys on both sides (identity phase locking). A new partial and a peak at 0 Hz keep their own phase.
 */
export function advanceRotations<T>(
  power: usize,
  crossRe: usize,
  crossIm: usize,
  rotationRe: usize,
  rotationIm: usize,
  count: i32,
): void {
  const last = bytesOf<T>(count - 1)
  for (let from: usize = 0; from <= last;) {
    let peak = from
    while (peak < last && load<T>(power + peak + sizeof<T>()) >= load<T>(power + peak)) peak += sizeof<T>()
    let valley = peak
    while (valley < last && load<T>(power + valley + sizeof<T>()) < load<T>(power + valley)) valley += sizeof<T>()
    const turnRe = <f64>load<T>(crossRe + peak)
    const turnIm = <f64>load<T>(crossIm + peak)
    const re = <f64>load<T>(rotationRe + peak) * turnRe - <f64>load<T>(rotationIm + peak) * turnIm
    const im = <f64>load<T>(rotationRe + peak) * turnIm + <f64>load<T>(rotationIm + peak) * turnRe
    const size = sqrt(re * re + im * im)
    const continues = peak > 0 && size * ONSET_POWER_RATIO > <f64>load<T>(power + peak)
    const unitRe = <T>(continues ? re / size : 1)
    const unitIm = <T>(continues ? im / size : 0)
    for (; from <= valley; from += sizeof<T>()) {
      store<T>(rotationRe + from, unitRe)
      store<T>(rotationIm + from, unitIm)
    }
  }
}
