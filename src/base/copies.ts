// Two copies of the package cannot read each other's values, whose samples are private to the copy that made them.
import { describe, kindOf } from './describe.js'
import { fail } from './errors.js'

/** Each copy has a symbol of its own. */
const OWN = Symbol('made by this copy')
const KINDS = ['AudioSamples', 'AudioStream', 'Series', 'Spectrum', 'FeatureMatrix', 'Spectrogram', 'Stft', 'Figure']

export function markAsOwn({ prototype }: { readonly prototype: object }): void {
  Object.defineProperty(prototype, OWN, { value: true })
}

/** Without this, the error would be that an AudioSamples is not an AudioSamples. */
export function refuseOtherCopy(name: string, value: unknown): void {
  if (!KINDS.includes(kindOf(value)) || OWN in (value as object)) return
  const fix = 'find the copies with `npm ls audio-samples` and keep one, or pass it through toJSON() and fromJSON()'
  fail('ParameterError', `${name} is ${describe(value)} made by another copy of the audio-samples package; ${fix}`)
}
