import type { AudioSegment, AudioStream, FeatureMatrix, MusicalKey, Series, TimeRegion } from 'audio-samples'
import { expectTypeOf, test } from 'vitest'

declare const stream: AudioStream<'i16', 2, 16_000>

test('detectors on a stream give promises, and segments keep its types', () => {
  expectTypeOf(stream.voiceActivity({ method: 'voice' })).toEqualTypeOf<Promise<Series<''>>>()
  expectTypeOf(stream.speechRegions()).toEqualTypeOf<Promise<readonly TimeRegion[]>>()
  expectTypeOf(stream.key({ channel: 'mix' })).toEqualTypeOf<Promise<MusicalKey>>()
  expectTypeOf(stream.chroma({ tuning: 0, channel: 0 })).toEqualTypeOf<Promise<FeatureMatrix<''>>>()
  expectTypeOf(stream.speechSegments({ minSilence: 0.5, signal: AbortSignal.abort() })).toEqualTypeOf<
    AsyncIterable<AudioSegment<'i16', 2, 16_000>>
  >()
  // @ts-expect-error There is no such method.
  stream.speechSegments({ method: 'words' })
})
