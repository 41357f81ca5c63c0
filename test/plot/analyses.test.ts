import { silence, sine } from 'audio-samples'
import { plot } from 'audio-samples/plot'
import { expect, test } from 'vitest'
import { audioOfLevels } from '../support/audio.js'
import { expectNear, expectSensible, panelsOf, textsOf } from './reading.js'

const sampleRate = 16_000
const tone = sine({ frequency: 2000, amplitude: 0.5, duration: 0.5, sampleRate })

test.each([
  ['Magnitude (dB)', (audio) => audio.stft()],
  ['Phase (radians)', (audio) => audio.stft().phase()],
  ['Mel spectrogram (dB)', (audio) => audio.melSpectrogram().toDb()],
  ['MFCC (row 0 off scale)', (audio) => audio.mfcc()],
  ['Chroma', (audio) => audio.chroma({ tuning: 0 })],
  ['Spectral contrast (dB)', (audio) => audio.spectralContrast()],
  ['Spectral centroid (Hz)', (audio) => audio.spectralCentroid()],
  ['Amplitude (dB)', (audio) => audio.spectrum()],
])('a figure labelled %s is sensible for a tone, for silence and for one frame', (label, analyse) => {
  for (const audio of [tone, silence({ duration: 0.1, sampleRate }), audioOfLevels([[0.5]], 'f32', sampleRate)]) {
    const figure = plot(analyse(audio), { width: 400 })
    expectSensible(figure)
    expect(textsOf(figure.toSvg())).toContain(label)
  }
})

test.each([
  ['an STFT', () => tone.stft()],
  ["a mel spectrogram on HTK's scale", () => tone.melSpectrogram({ scale: 'htk' })],
  ['a constant-Q spectrogram', () => tone.cqt()],
  ['a slice', () => tone.spectrogram().sliceFrequency(1000, 3000).sliceTime(0.1, 0.4)],
])('a tone is brightest at its frequency in %s', (_, analyse) => {
  const [panel] = panelsOf(plot(analyse(), { scale: 'linear' }))
  const column = Array.from({ length: panel.image.height }, (_, y) => panel.valueAt(300, y))
  const brightest = Math.max(...column)
  expectNear(panel.y().value((column.indexOf(brightest) + column.lastIndexOf(brightest) + 1) / 2), 2000, 70)
})

test('in a notebook, a result shows its figure under its summary', async () => {
  const result = tone.rmsSeries()
  expect(await result[Symbol.for('Jupyter.display')]()).toEqual({
    'text/plain': String(result),
    'image/svg+xml': plot(result, { title: String(result) }).toSvg(),
  })
})
