import type { AudioMetadata, Chapter, MetadataExtra } from 'audio-samples'
import { expectTypeOf, test } from 'vitest'

test('the parts of metadata', () => {
  expectTypeOf<Chapter>().toEqualTypeOf<{ readonly start: number; readonly end: number; readonly title: string }>()
  expectTypeOf<AudioMetadata['chapters']>().toEqualTypeOf<readonly Chapter[] | undefined>()
  expectTypeOf<AudioMetadata['guano']>().toEqualTypeOf<Readonly<Record<string, string>> | undefined>()
  expectTypeOf<AudioMetadata['extras']>().toEqualTypeOf<readonly MetadataExtra[] | undefined>()
  expectTypeOf<keyof MetadataExtra>().toEqualTypeOf<'name' | 'byteLength'>()
  expectTypeOf<NonNullable<AudioMetadata['tags']>['artist']>().toEqualTypeOf<string | undefined>()
})
