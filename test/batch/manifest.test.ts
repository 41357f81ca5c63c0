import { AudioError } from 'audio-samples'
import { readFileSync, utimesSync } from 'node:fs'
import { expect, test } from 'vitest'
import { expectRejection } from '../support/audio.js'
import { corpus } from './corpus.js'

/** Users have such files, so this one is never rewritten. Its `task` is the hash of the module below. */
const FROZEN = readFileSync('test/fixtures/manifest-v1.jsonl', 'utf8')
const FROZEN_TASK = "export default async ({ save }) => save('.txt', 'done again')\n"
const [DONE, FAILED] = FROZEN.trim().split('\n')

function frozenRun(manifest = FROZEN) {
  const project = corpus(['anna/take 1.wav', 'bob/bad.flac'], '')
  project.put('task.mjs', FROZEN_TASK)
  project.put('out/manifest.jsonl', manifest)
  project.put('out/anna/take 1.txt', 'kept')
  utimesSync(project.path('in/anna/take 1.wav'), 1e9, 1e9)
  return project
}

test('a manifest of version 1 is read whole, and resumed', async () => {
  const { batch, manifest, text } = frozenRun()
  const entries = await manifest()
  expect(entries).toEqual([JSON.parse(DONE), JSON.parse(FAILED)])
  expect(AudioError.fromJSON(entries[1].error).source).toBe('/corpus/bob/bad.flac')
  expect([await batch(), text('out/anna/take 1.txt')]).toEqual([{ done: 1, skipped: 1, failed: 0 }, 'kept'])
  expect(text('out/manifest.jsonl').split('\n')[0]).toBe(DONE)
})

test('a last line that was being written, and what an editor adds, do no harm', async () => {
  const { batch, manifest, warnings } = frozenRun(`\ufeff${DONE}\r\n\r\n${FAILED.slice(0, 50)}`)
  expect(await manifest()).toEqual([JSON.parse(DONE)])
  expect([await batch(), warnings]).toEqual([{ done: 1, skipped: 1, failed: 0 }, []])
})

test('a damaged line is an error to read, and a rerun repairs it', async () => {
  const { batch, manifest, warnings } = frozenRun(`\0\0\0\n${DONE}\n`)
  await expectRejection(manifest(), 'FormatError', /^readManifest: line 1 of .* is not JSON/)
  expect([await batch(), warnings]).toEqual([
    { done: 1, skipped: 1, failed: 0 },
    [expect.stringMatching(/1 damaged line/)],
  ])
  expect(await manifest()).toHaveLength(2)
})

test.each([
  ['{"audio_filepath":"a.wav","text":"hello"}\n', 'FormatError', /not from a batch run/],
  ['my notes\n', 'FormatError', /not from a batch run/],
  [`${DONE.replace('["anna/', '["../')}\n`, 'FormatError', /not from a batch run/],
  ['{"version":2}\n', 'UnsupportedError', /version 2/],
])('the manifest %j is refused and left alone', async (content, tag, message) => {
  const { batch, text } = frozenRun(content)
  await expectRejection(batch(), tag, message)
  expect(text('out/manifest.jsonl')).toBe(content)
})

test('a folder with no manifest is an IoError', async () => {
  await expectRejection(corpus([], '').manifest('.'), 'IoError', /manifest\.jsonl.*no such file/)
})
