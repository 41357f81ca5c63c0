import { designFilter, play, silence, type AudioError, type Series } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { plot, report, spectrogram, spectrum, stack, waveform, type Figure } from 'audio-samples/plot'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { expectTypeOf, test } from 'vitest'

const audio = silence({ duration: 1, sampleRate: 8000, dtype: 'i16', channels: 2 })
declare const pitch: Series<'Hz'>

test('every call gives a Figure, and takes what the library gives', () => {
  const design = designFilter({ family: 'butterworth', type: 'lowpass', order: 2, cutoff: 100, sampleRate: 8000 })
  const drawn = [plot(pitch), plot(design), plot(design.response([1])), plot(audio.channel(0).autocorrelation(4))]
  expectTypeOf(drawn).toEqualTypeOf<Figure[]>()
  expectTypeOf(stack([waveform(audio, { regions: audio.clippedRegions() }), report(audio)])).toEqualTypeOf<Figure>()
  expectTypeOf(spectrogram(audio).toPng()).toEqualTypeOf<Promise<Uint8Array<ArrayBuffer>>>()
})

test('wrong arguments do not compile', () => {
  // @ts-expect-error audio is drawn by waveform
  plot(audio)
  // @ts-expect-error a result is drawn by plot
  spectrogram(pitch)
  // @ts-expect-error a spectrum has no time axis
  spectrum(audio, { onsets: [1] })
})

test('play has both styles', () => {
  expectTypeOf(play(audio)).toEqualTypeOf<Promise<void>>()
  expectTypeOf(A.play()(audio)).toEqualTypeOf<TaskEither<AudioError, void>>()
})
