// The tests run on the source, so the built package is a second copy.
import { AudioSamples, AudioStream, encodeWav, sine } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { plot, stack } from 'audio-samples/plot'
import { expect, test } from 'vitest'
import { expectFailure } from '../support/audio.js'

test("another copy's values, streams, results and figures get an error that says so", async () => {
  const [other, figures] = await Promise.all([import('../../dist/index.js'), import('../../dist/plot.js')])
  const tone = { frequency: 440, frames: 4096, sampleRate: 8000 }
  const [own, foreign] = [sine(tone), other.sine(tone)]
  const calls = [
    () => own.mix(foreign),
    () => own.add(foreign),
    () => encodeWav(foreign),
    () => AudioStream.concat([own.toStream(), foreign.toStream()]),
    () => plot(foreign.spectrogram()),
    () => stack([figures.waveform(foreign)]),
    () => own.pipe(A.mix(foreign)),
  ]
  for (const call of calls) expectFailure(call, 'ParameterError', /made by another copy of the audio-samples package/)
  expect(AudioSamples.fromJSON(foreign.toJSON()).equals(own)).toBe(true)
  expectFailure(() => own.mix(own.toStream()), 'ParameterError', /await its collect/)
})
