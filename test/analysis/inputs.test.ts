// What every analysis does with channels, silence, extreme levels and mistakes.
import { silence } from 'audio-samples'
import { describe, expect, test } from 'vitest'
import { withWorkspace } from '../../src/kernels/workspace.js'
import { expectFailure, randomAudio } from '../support/audio.js'

const RANGE = { fMin: 100, fMax: 500 }
const plain =
  'stft spectrogram melSpectrogram mfcc whisperLogMel chroma cqt spectralContrast spectralCentroid spectralBandwidth spectralRolloff rmsSeries zeroCrossingSeries onsetStrength spectrum psd envelope spectralFlatness onsets beats key hpss'
const ANALYSES = [
  ...plain.split(' ').map((name) => [name, {}]),
  ['pitch', RANGE],
  ['pitch', { ...RANGE, method: 'pyin' }],
]

function valuesOf(result) {
  if (typeof result !== 'object') return [result]
  return Array.from(result.toArray?.() ?? result.channelData?.(0) ?? Object.values(result).flatMap(valuesOf))
}

// On a 16-bit grid, so that the mean of the channels is exact.
const stereo = randomAudio({ frames: 5000, channels: 2, sampleRate: 16_000, dtype: 'i16' }).convert('f32')

describe.each(ANALYSES)('%s %o', (name, options) => {
  test('reads a channel of stereo as it reads that channel alone, and asks which', () => {
    const of = (audio, channel) => valuesOf(audio[name]({ ...options, channel })).join()
    expect(of(stereo, 1)).toBe(of(stereo.channel(1)))
    expect(of(stereo, 'mix')).toBe(of(stereo.toMono()))
    expectFailure(() => of(stereo), 'MismatchError', /2 channels.*\{ channel: 0 \}.*'mix'/)
    expectFailure(() => of(stereo, 2), 'ParameterError', /'mix' or a whole number from 0 to 1/)
  })

  test('does not depend on what scratch memory held before', () => {
    const mono = stereo.channel(0)
    const before = valuesOf(mono[name](options)).join()
    // Integers of -1 are NaN when read as floats.
    withWorkspace(8 << 20, (workspace) => workspace.view('i32', workspace.allocate('i32', 2 << 20), 2 << 20).fill(-1))
    expect(valuesOf(mono[name](options)).join()).toBe(before)
  })

  test('gives the documented values for silence', () => {
    const values = valuesOf(silence({ frames: 3000, sampleRate: 16_000, dtype: 'i16' })[name](options))
    const wanted = {
      mfcc: [-1131, 0],
      whisperLogMel: [-1.5],
      spectralFlatness: [1],
      onsets: [],
      key: ['C', 'major', 0],
      pitch: [options.method ? NaN : 500],
    }
    const shown = values.map((value) => (name === 'mfcc' ? Math.round(value) + 0 : value === 0 ? 0 : value))
    expect([...new Set(shown)]).toEqual(wanted[name] ?? [0])
  })

  test('gives finite values or says that the levels overflow', () => {
    let values
    try {
      values = valuesOf(stereo.channel(0).scale(1e37)[name](options))
    } catch (error) {
      return void expect([error._tag, error.message]).toEqual([
        'InvariantError',
        expect.stringMatching(/normalize|finite/),
      ])
    }
    expect(values.every(Number.isFinite)).toBe(true)
  })
})

const mono = randomAudio({ frames: 1000 })

test.each([
  [() => mono.melSpectrogram({ fMax: 8000 }), 'ParameterError', /fMax is 8000.*4000 Hz, the Nyquist.*resample/],
  [() => mono.mfcc({ fMin: 4000 }), 'ParameterError', /fMin is 4000.*below fMax/],
  [
    () => mono.melSpectrogram({ fftSize: 64 }),
    'ParameterError',
    /mel band 0 of 128.*no FFT bin.*larger fftSize, fewer bands/,
  ],
  [() => mono.melSpectrogram({ bands: 1e12 }), 'ParameterError', /no FFT bin/],
  [() => mono.mfcc({ bands: 10, coefficients: 11 }), 'ParameterError', /number of mel bands, which is 10/],
  [() => mono.whisperLogMel(), 'MismatchError', /8000 Hz.*resample\(16000\)/],
  [() => mono.stft({ center: false }), 'MismatchError', /1000 frames.*2048.*smaller fftSize/],
  [() => mono.stft({ windowSize: 4096 }), 'ParameterError', /4096 frames.*raise fftSize/],
  [() => mono.stft({ n_fft: 512 }), 'ParameterError', /unknown key 'n_fft'.*'fftSize'/],
  [() => mono.stft({ fftSize: 2 ** 30 }), 'LimitError', /2\^24/],
  [() => silence({ frames: 3e6, sampleRate: 8000, dtype: 'u8' }).stft({ hop: 1 }), 'LimitError', /longer hop/],
  [() => mono.spectralContrast(), 'ParameterError', /6400 Hz.*fewer octaves/],
  [() => mono.spectralContrast({ fftSize: 16, octaves: 2 }), 'ParameterError', /too narrow/],
  [() => mono.cqt(), 'ParameterError', /84 bins.*Nyquist.*fewer bins/],
  [() => mono.cqt({ fMin: 1e-6 }), 'LimitError', /raise fMin/],
  [() => mono.pitch(), 'ParameterError', /fMin and fMax are required/],
  [() => mono.pitch({ fMin: 2, fMax: 500 }), 'ParameterError', /period of 2 Hz.*raise fMin/],
  [() => mono.pitch({ fMin: 0, fMax: 500 }), 'ParameterError', /raise fMin/],
  [() => mono.pitch({ ...RANGE, method: 'pyin', threshold: 0.2 }), 'ParameterError', /left out with 'pyin'/],
  [() => mono.beats({ hop: 4000 }), 'ParameterError', /half a beat/],
  [() => mono.hpss({ fftSize: 64, hop: 100 }), 'ParameterError', /hop of at most half/],
  [() => mono.psd({ segmentSize: 2000 }), 'MismatchError', /smaller segmentSize/],
  [() => mono.psd({ overlap: 256 }), 'ParameterError', /from 0 to 255/],
  [() => mono.psd({ window: [0, 0] }), 'ParameterError', /all 0/],
  [() => mono.spectrum({ fftSize: 512 }), 'ParameterError', /all 1000 frames.*psd/],
])('%s teaches with a %s', (job, tag, message) => {
  expectFailure(job, tag, message)
})
