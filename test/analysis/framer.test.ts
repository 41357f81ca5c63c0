// Every windowed analysis gives the same bits from blocks of any size as from the whole clip.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import * as harmony from '../../src/analysis/music/harmony.js'
import * as pitch from '../../src/analysis/music/pitch.js'
import * as rhythm from '../../src/analysis/music/rhythm.js'
import * as descriptors from '../../src/analysis/spectral/descriptors.js'
import * as psd from '../../src/analysis/spectral/psd.js'
import * as spectrograms from '../../src/analysis/spectral/spectrograms.js'
import * as whisper from '../../src/analysis/spectral/whisper.js'
import { DTYPES, randomAudio } from '../support/audio.js'
import { anySizes, measureInBlocks } from '../support/blocks.js'

const meters = { ...harmony, ...pitch, ...rhythm, ...descriptors, ...psd, ...spectrograms, ...whisper }

function outcomeOf(job) {
  try {
    const result = job()
    return result.toArray ? [String(result), Buffer.from(result.toArray().buffer).toString('base64')] : result
  } catch (error) {
    if (error.name !== 'AudioError') throw error
    return error._tag
  }
}

function expectSame(name, options, audio, sizes) {
  const inBlocks = outcomeOf(() => measureInBlocks((input) => meters[name](input, options), audio, sizes))
  expect(inBlocks).toEqual(outcomeOf(() => audio[name](options)))
  return inBlocks
}

test('the framer gives the same windows for any grid, padding, length and split', () => {
  const framing = fc.record({
    fftSize: fc.constantFrom(16, 255, 2048, 20_000),
    hop: fc.constantFrom(200, 1001, 17_000),
    center: fc.boolean(),
    padMode: fc.constantFrom('constant', 'reflect', 'edge'),
    windowSize: fc.constantFrom(undefined, 9),
    channel: fc.constantFrom(1, 'mix'),
  })
  const shape = fc.record({ frames: fc.constantFrom(1, 7, 3000, 18_433, 60_001), dtype: fc.constantFrom(...DTYPES) })
  const name = fc.constantFrom('stft', 'rmsSeries', 'zeroCrossingSeries')
  fc.assert(
    fc.property(name, framing, shape, anySizes, (name, options, shape, sizes) => {
      expectSame(name, options, randomAudio({ ...shape, channels: 2 }), sizes)
    }),
    { numRuns: 120 },
  )
})

const plain =
  'spectrogram melSpectrogram mfcc whisperLogMel spectralCentroid spectralBandwidth spectralRolloff spectralFlatness spectralContrast onsetStrength onsets beats key psd'

test.each([
  ...plain.split(' ').map((name) => [name, {}]),
  ['psd', { segmentSize: 300, fftSize: 1024, overlap: 7 }],
  ['chroma', { tuning: 0 }],
  ['pitch', { fMin: 100, fMax: 400 }],
  ['pitch', { fMin: 100, fMax: 400, method: 'pyin' }],
])('%s %o', (name, options) => {
  const audio = randomAudio({ frames: 50_021, sampleRate: 16_000 })
  expect(expectSame(name, options, audio, [1, 4099, 333])).not.toBeTypeOf('string')
})
