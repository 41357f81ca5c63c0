import { silence, type FeatureMatrix, type Series, type Spectrum } from 'audio-samples'
import { plot, spectrogram, spectrum, waveform, type Figure } from 'audio-samples/plot'
import { expectTypeOf, test } from 'vitest'

const audio = silence({ duration: 1, sampleRate: 8000 })
declare const pitch: Series<'Hz'>
declare const formants: FeatureMatrix<'Hz'>
declare const bands: Spectrum<'dB'>
declare const labels: readonly {
  start: number
  end: number
  label?: string
  low?: number
  high?: number
  tier?: string
}[]

test('lists, lines and labels are taken as they are', () => {
  expectTypeOf(plot([bands, bands], { labels: ['a', 'b'], yLabel: 'SPL' })).toEqualTypeOf<Figure>()
  expectTypeOf(spectrogram(audio, { lines: [pitch, formants], regions: labels })).toEqualTypeOf<Figure>()
  expectTypeOf(waveform(audio, { lines: [pitch], clipping: false, xLabel: 's' })).toEqualTypeOf<Figure>()
})

test('lines need time on both sides', () => {
  // @ts-expect-error a spectrum has no times
  waveform(audio, { lines: [bands] })
  // @ts-expect-error nor has its figure
  spectrum(audio, { lines: [pitch] })
})
