// The kernels `complexMultiply`, `complexMultiplyConjugate` and `complexMultiplyAdd` work on the spectra these make.
export { fft, ifft, irfft, rfft, type ComplexArray } from './arrays.js'
export { complexFftPlan, type ComplexFft, type ComplexFftPlan } from './complex-fft.js'
export { realFftPlan, type RealFft, type RealFftPlan } from './real-fft.js'
export { bytesFor } from './scratch.js'
export { nextFastSize } from './sizes.js'
