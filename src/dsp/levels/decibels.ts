import { log10, pow } from '../../kernels/math.js'

export const dbOfAmplitude = (amplitude: number): number => 20 * log10(amplitude)
export const dbOfPower = (power: number): number => 10 * log10(power)
export const amplitudeOfDb = (db: number): number => pow(10, db / 20)
export const powerOfDb = (db: number): number => pow(10, db / 10)
