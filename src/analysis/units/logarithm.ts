import { checkNumber, reject } from '../../checks/arguments.js'

/** Undoes a logarithmic scale, on which -Infinity stands for zero. */
export function fromLogarithmic(name: string, value: unknown, convert: (value: number) => number): number {
  if (value === -Infinity) return 0
  const result = convert(checkNumber(name, value))
  return result < Infinity ? result : reject(name, value, 'small enough for the result to be finite')
}
