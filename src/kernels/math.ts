// Use these in place of `Math`'s and `**`, whose last bits differ between runtimes.
import { scalarKernels } from './workspace.js'

export const sin = (x: number): number => scalarKernels().sin(x)
export const cos = (x: number): number => scalarKernels().cos(x)
export const tan = (x: number): number => scalarKernels().tan(x)
export const acos = (x: number): number => scalarKernels().acos(x)
export const sinh = (x: number): number => scalarKernels().sinh(x)
export const cosh = (x: number): number => scalarKernels().cosh(x)
export const asinh = (x: number): number => scalarKernels().asinh(x)
export const exp = (x: number): number => scalarKernels().exp(x)
export const expm1 = (x: number): number => scalarKernels().expm1(x)
export const log = (x: number): number => scalarKernels().log(x)
export const log1p = (x: number): number => scalarKernels().log1p(x)
export const log2 = (x: number): number => scalarKernels().log2(x)
export const log10 = (x: number): number => scalarKernels().log10(x)
export const pow = (base: number, exponent: number): number => scalarKernels().pow(base, exponent)
export const atan2 = (y: number, x: number): number => scalarKernels().atan2(y, x)
export const hypot = (x: number, y: number): number => scalarKernels().hypot(x, y)
