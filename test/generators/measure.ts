// Spectra by a plain radix-2 FFT that owes nothing to the library.

function transform(re, im) {
  const size = re.length
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1
    for (; j & bit; bit >>= 1) j ^= bit
    j ^= bit
    if (i < j) [re[i], re[j]] = [re[j], re[i]]
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos((Math.PI * k) / half)
      const sin = -Math.sin((Math.PI * k) / half)
      for (let a = k, b = k + half; b < size; a += 2 * half, b += 2 * half) {
        const x = re[b] * cos - im[b] * sin
        const y = re[b] * sin + im[b] * cos
        re[b] = re[a] - x
        im[b] = im[a] - y
        re[a] += x
        im[a] += y
      }
    }
  }
}

/** The squared amplitude of the sine in each bin, for a power-of-two number of samples. */
export function powerSpectrum(samples) {
  const [re, im] = [Float64Array.from(samples), new Float64Array(samples.length)]
  transform(re, im)
  return re.subarray(0, re.length / 2 + 1).map((x, bin) => (4 * (x * x + im[bin] * im[bin])) / re.length ** 2)
}

/** The mean spectrum of Hann-windowed segments. */
export function meanSpectrum(samples, size) {
  const window = Float64Array.from({ length: size }, (_, i) => Math.sin((Math.PI * i) / size) ** 2)
  const total = new Float64Array(size / 2 + 1)
  for (let start = 0; start + size <= samples.length; start += size) {
    powerSpectrum(window.map((gain, i) => gain * samples[start + i])).forEach((power, bin) => (total[bin] += power))
  }
  return total
}

export const decibels = (power) => 10 * Math.log10(power)
