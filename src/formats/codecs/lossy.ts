// What the lossy formats share.
import type { DType, Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { firstInvalidSample } from '../../dsp/planes/validity.js'
import type { Signal } from '../../value/signal.js'

export function checkDecoded(planes: readonly Plane[], dtype: DType = 'f32'): readonly Plane[] {
  if (planes.every((plane) => firstInvalidSample(plane, dtype) < 0)) return planes
  return fail('FormatError', 'the data decodes to samples that are not finite; get another copy of the file')
}

/** Far past full scale the encoders give distortion or silence, and no error. */
const MAX_LEVEL = 16

export function checkLevels(plane: Plane): Float32Array {
  for (let i = 0; i < plane.length; i++) {
    if (Math.abs(plane[i]) <= MAX_LEVEL) continue
    const fix = 'call normalize() first'
    fail('UnsupportedError', `a sample is ${plane[i]} and the lossy encoders take up to ±${MAX_LEVEL}; ${fix}`)
  }
  return plane as Float32Array
}

/** Returns the channel count. Throws unless the layout is plain mono or stereo. */
export function checkMonoOrStereo(format: string, { channelCount, layout }: Signal): 1 | 2 {
  if (layout.name === 'mono' || layout.name === 'stereo') return layout.name === 'mono' ? 1 : 2
  const [found, fix] =
    channelCount > 2
      ? [`${channelCount} channels`, 'call toChannelCount(2) or selectChannels() first']
      : [
          `the speakers ${layout.speakers.join(' ')}`,
          `call withLayout('${channelCount === 1 ? 'mono' : 'stereo'}') first`,
        ]
  const problem = `the audio has ${found} and ${format} is written as mono or stereo`
  return fail('UnsupportedError', `${problem}; write FLAC, or ${fix}`)
}
