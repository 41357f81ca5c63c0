import { cos, sin } from '../../kernels/math.js'
import type { Section } from './cascade.js'
import { complex, over, times, type Complex } from './complex.js'

/** Whether every coefficient is finite and both poles lie inside the unit circle. */
export function isStable(section: Section): boolean {
  const [, , , , a1, a2] = section
  return section.every(Number.isFinite) && Math.abs(a2) < 1 && Math.abs(a1) < 1 + a2
}

/** The complex gain at a frequency in cycles per frame. */
export function responseAt(sections: readonly Section[], frequency: number): Complex {
  const [halfSine, sine] = [sin(Math.PI * frequency), sin(2 * Math.PI * frequency)]
  const halfCosine = cos(Math.PI * frequency)
  // For precision, expand about the nearer of z = 1 and z = -1, where low and high cutoffs put their roots.
  const valueOf = (c0: number, c1: number, c2: number): Complex =>
    complex(
      frequency < 0.25
        ? c0 + c1 + c2 - 2 * (c0 + c2) * halfSine * halfSine
        : c1 - c0 - c2 + 2 * (c0 + c2) * halfCosine * halfCosine,
      (c0 - c2) * sine,
    )
  return sections.reduce(
    (gain, [b0, b1, b2, a0, a1, a2]) => times(gain, over(valueOf(b0, b1, b2), valueOf(a0, a1, a2))),
    complex(1),
  )
}
