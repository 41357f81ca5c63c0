// Where a task may save.
import fc from 'fast-check'
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, test } from 'vitest'
import { findRivals } from '../../src/batch/claims.js'
import { outputName } from '../../src/batch/machine/output-path.js'
import { isGroup } from '../../src/batch/queue/protocol.js'
import { expectFailure } from '../support/audio.js'
import { clipOf, corpus, endingsOf } from './corpus.js'

const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength })

function outputOrNothing(name, suffix) {
  try {
    return [outputName(name, suffix)]
  } catch {
    return []
  }
}

test('no suffix that is accepted leaves the output folder, or the folder of its input', () => {
  fc.assert(
    fc.property(textOf(['/', '.', '..', '\\', 'x', '-'], 7), (suffix) => {
      for (const output of outputOrNothing('anna/a.wav', suffix)) {
        expect(posix.resolve('/out', output)).toBe(`/out/anna/a${suffix}`)
      }
    }),
    { numRuns: 2000 },
  )
  for (const suffix of ['', 'npy', '/../b.npy', '/', '.a\0', '\\..\\b', 5]) {
    expectFailure(() => outputName('a.wav', suffix), 'ParameterError', /^suffix is/)
  }
  expectFailure(() => outputName('Manifest.wav', '.jsonl'), 'ParameterError', /would replace 'manifest.jsonl'/)
})

test('any two inputs that could share an output are rivals', () => {
  const stems = textOf(['a', 'A', '1', '-', '.b', '/c'], 3).map((rest) => `a${rest}`)
  const names = fc.uniqueArray(
    fc.tuple(stems, fc.constantFrom('.wav', '.flac')).map((parts) => parts.join('')),
    { maxLength: 5 },
  )
  fc.assert(
    fc.property(names, (list) => {
      const stemOf = (name) => name.replace(/\.\w+$/, '').toLowerCase()
      const reaches = (from, to) =>
        stemOf(to).startsWith(stemOf(from)) &&
        outputOrNothing(from, `${stemOf(to).slice(stemOf(from).length)}.npy`).length > 0
      const wanted = list.map((a) => Number(list.some((b) => a !== b && (reaches(a, b) || reaches(b, a)))))
      expect([...findRivals(list)]).toEqual(wanted)
    }),
    { numRuns: 500 },
  )
})

test('inputs that save one output all fail, and rivals that save different ones do not', async () => {
  const names = 'a.wav a.flac a.mp3 b.wav b-1.wav c.wav c-2.wav'.split(' ')
  const { batch, manifest, files } = corpus(names, `await save('.txt', name); await save('-1.txt', name)`)
  expect(await batch()).toEqual({ done: 2, skipped: 0, failed: 5 })
  const twins = expect.stringContaining("'a.flac' and 'a.mp3' and 'a.wav' would share the output 'a.txt'")
  const parts = expect.stringContaining("'b-1.wav' and 'b.wav' would share the output 'b-1.txt'")
  expect(endingsOf(await manifest())).toEqual({
    ...{ 'a.flac': twins, 'a.mp3': twins, 'a.wav': twins, 'b-1.wav': parts, 'b.wav': parts },
    ...{ 'c-2.wav': 'done', 'c.wav': 'done' },
  })
  expect(files()).toEqual(['c-1.txt', 'c-2-1.txt', 'c-2.txt', 'c.txt', 'manifest.jsonl'])
})

test('a new input cannot take the output of one that is done', async () => {
  const { batch, put, text } = corpus(['a.wav'], `await save('.txt', name)`)
  await batch()
  put('in/a.flac', clipOf(1))
  expect([await batch(), text('out/a.txt')]).toEqual([{ done: 0, skipped: 1, failed: 1 }, 'a.wav'])
})

test('links in the output folder are not followed out of it', async () => {
  const { batch, path, put, text, manifest } = corpus(['a.wav', 'away/deep/b.wav'], `await save('.txt', name)`)
  put('elsewhere/kept.txt', 'kept')
  mkdirSync(path('out'))
  symlinkSync(path('elsewhere'), path('out/away'))
  symlinkSync(path('elsewhere/kept.txt'), path('out/a.txt'))
  await batch()
  expect(endingsOf(await manifest())).toEqual({
    'a.wav': 'done',
    'away/deep/b.wav': expect.stringMatching(/leaves the output/),
  })
  expect([readdirSync(path('elsewhere')), text('elsewhere/kept.txt')]).toEqual([['kept.txt'], 'kept'])
})

test('outputs may lie beside the inputs or in a folder among them, but never replace or become one', async () => {
  const { batch, path, files } = corpus(
    ['a.wav'],
    `await save('.txt', name); await save('.wav', (await read(path)).take(1))`,
  )
  expect(await batch({ output: path('in') })).toEqual({ done: 0, skipped: 0, failed: 1 })
  expect([files('in'), readFileSync(path('in/a.wav'))]).toEqual([
    ['a.txt', 'a.wav', 'manifest.jsonl'],
    Buffer.from(clipOf(100)),
  ])
  expect(await batch({ output: path('in/out') })).toEqual({ done: 1, skipped: 0, failed: 0 })
  expect(await batch({ output: path('in/out') })).toEqual({ done: 0, skipped: 1, failed: 0 })
})

test('a job from the queue may name only audio under the input folder', () => {
  const jobOf = (name) => [{ name, hasRival: false }]
  expect(isGroup(jobOf('anna/a b.WAV'))).toBe(true)
  for (const name of [
    '../a.wav',
    '/a.wav',
    'a/../../b.wav',
    'a//b.wav',
    '.audio-samples/a.wav',
    'a.mjs',
    'a\0.wav',
    5,
  ]) {
    expect(isGroup(jobOf(name))).toBe(false)
  }
  for (const data of [null, 'a.wav', [null], { task: 'evil.mjs' }]) expect(isGroup(data)).toBe(false)
})
