export { convolvePlanes, convolveRange, type Operand, type ResultRange } from './convolve.js'
export { createFirProcessor } from './fir.js'
