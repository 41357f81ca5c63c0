import { symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { listAudio } from '../../src/batch/listing.js'
import { expectRejection } from '../support/audio.js'
import { corpus, endingsOf } from './corpus.js'

test('the search follows links once, and says what it leaves out', async () => {
  const { path, put } = corpus(['b/1.Flac', 'b.wav', 'a.wav/2.opus', '._b.wav', '.trash/3.wav'], '')
  put('more/4.mp3', '')
  const links = { loop: '.', 'b/up': '../..', again: 'b', far: '../more', 'same.wav': 'b.wav', 'broken.wav': 'none' }
  for (const [name, target] of Object.entries(links)) symlinkSync(target, path(`in/${name}`))
  const warnings = []
  const names = await listAudio(path('in'), { warn: (text) => warnings.push(text) })
  expect(names).toEqual(['a.wav/2.opus', 'b.wav', 'b/1.Flac', 'broken.wav', 'far/4.mp3', 'same.wav'])
  expect(warnings.map((text) => text.split(' names ')[1]).sort()).toEqual([
    "that are hidden: '._b.wav' and 1 other",
    "that lead to a folder that is searched already: 'again' and 2 others",
  ])
})

test('a broken link is a failed file, and a folder with no audio is an error', async () => {
  const { batch, path, put, manifest } = corpus(['a.wav'], '')
  symlinkSync('none', path('in/broken.wav'))
  await batch()
  expect(endingsOf(await manifest())).toEqual({
    'a.wav': 'done',
    'broken.wav': expect.stringMatching(/^IoError .*ENOENT/),
  })
  put('empty/notes.txt', '')
  await expectRejection(batch({ input: path('empty') }), 'ParameterError', /no file with an audio extension/)
  expect(await manifest()).toHaveLength(2)
})
