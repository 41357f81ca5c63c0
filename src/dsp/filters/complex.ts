// Just enough complex arithmetic to place poles and zeros.

export interface Complex {
  readonly re: number
  readonly im: number
}

export const complex = (re: number, im = 0): Complex => ({ re, im })
export const conjugate = ({ re, im }: Complex): Complex => complex(re, -im)
export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im)
export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im)
export const scaled = ({ re, im }: Complex, factor: number): Complex => complex(re * factor, im * factor)
export const times = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re)
export const modulus = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im)

export function over(a: Complex, b: Complex): Complex {
  const { re, im } = times(a, conjugate(b))
  const square = b.re * b.re + b.im * b.im
  return complex(re / square, im / square)
}

export const reciprocal = (z: Complex): Complex => over(complex(1), z)

/** The root whose real part is not negative. */
export function squareRoot(z: Complex): Complex {
  const larger = Math.sqrt((modulus(z) + Math.abs(z.re)) / 2)
  if (larger === 0) return z
  const smaller = Math.abs(z.im) / (2 * larger)
  const sign = z.im < 0 ? -1 : 1
  return z.re >= 0 ? complex(larger, sign * smaller) : complex(smaller, sign * larger)
}
