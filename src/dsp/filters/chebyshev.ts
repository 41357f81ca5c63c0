// The prototypes whose poles lie on an ellipse, or on its inverse. Butterworth's ellipse is a circle.
import { asinh, cos, cosh, sin, sinh } from '../../kernels/math.js'
import { complex, reciprocal, type Complex } from './complex.js'
import { allRoots, conjugatePairs, epsilonOf, rippledGainAtDc, type Prototype } from './prototype.js'

function polesOnEllipse(order: number, width: number, height: number): Complex[] {
  return allRoots(order, (position) =>
    complex(-width * sin((position * Math.PI) / 2), height * cos((position * Math.PI) / 2)),
  )
}

function chebyshevPoles(order: number, epsilon: number): Complex[] {
  const spread = asinh(1 / epsilon) / order
  return polesOnEllipse(order, sinh(spread), cosh(spread))
}

export function butterworth(order: number): Prototype {
  return { zeros: [], poles: polesOnEllipse(order, 1, 1), gainAtDc: 1 }
}

export function chebyshev1(order: number, rippleDb: number): Prototype {
  const epsilon = epsilonOf(rippleDb)
  return { zeros: [], poles: chebyshevPoles(order, epsilon), gainAtDc: rippledGainAtDc(order, epsilon) }
}

export function chebyshev2(order: number, attenuationDb: number): Prototype {
  return {
    zeros: conjugatePairs(order, (position) => complex(0, 1 / cos((position * Math.PI) / 2))),
    poles: chebyshevPoles(order, 1 / epsilonOf(attenuationDb)).map(reciprocal),
    gainAtDc: 1,
  }
}
