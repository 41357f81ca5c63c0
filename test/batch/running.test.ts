import { read } from 'audio-samples'
import { defineTask, runBatch } from 'audio-samples/batch'
import { execFileSync } from 'node:child_process'
import { existsSync, rmSync, truncateSync, utimesSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { expectFailure, expectRejection } from '../support/audio.js'
import { clipOf, corpus, endingsOf, numbered } from './corpus.js'

const COUNT_FRAMES = `note(name)
  const { frameCount } = await read(path)
  await save('.txt', String(frameCount))
  return { frameCount }`

test('every audio file of the tree is done, and listed in order', async () => {
  const { batch, put, files, manifest, text, options } = corpus(
    ['bob/take.WAV', 'anna/take.wav', 'anna/x/y.z.flac'],
    COUNT_FRAMES,
  )
  put('in/notes.txt', 'not audio')
  const seen = []
  const counts = await batch({ task: pathToFileURL(options.task), onProgress: (progress) => seen.push(progress) })
  expect(counts).toEqual({ done: 3, skipped: 0, failed: 0 })
  expect(seen).toEqual([0, 1, 2, 3].map((done) => ({ done, skipped: 0, failed: 0, total: 3 })))
  expect(files()).toEqual(['anna/take.txt', 'anna/x/y.z.txt', 'bob/take.txt', 'manifest.jsonl'])
  expect(text('out/bob/take.txt')).toBe('100')
  const entryOf = (name, output, frameCount) => ({
    version: 1,
    name,
    status: 'done',
    outputs: [output],
    result: { frameCount },
    warnings: [],
  })
  expect(await manifest()).toMatchObject([
    entryOf('anna/take.wav', 'anna/take.txt', 101),
    entryOf('anna/x/y.z.flac', 'anna/x/y.z.txt', 102),
    entryOf('bob/take.WAV', 'bob/take.txt', 100),
  ])
})

test('a rerun does only what failed, changed or lost an output, and everything once the task changes', async () => {
  const { batch, path, put, notes, setTask, manifest, warnings } = corpus(numbered(7), COUNT_FRAMES)
  put('in/000.wav', 'not yet audio')
  expect(await batch()).toEqual({ done: 6, skipped: 0, failed: 1 })
  put('in/000.wav', clipOf(5))
  put('in/001.wav', clipOf(6))
  utimesSync(path('in/002.wav'), 1e9, 1e9)
  rmSync(path('out/003.txt'))
  truncateSync(path('out/004.txt'), 0)
  rmSync(path('in/006.wav'))
  rmSync(path('notes.txt'))
  expect(await batch()).toEqual({ done: 5, skipped: 1, failed: 0 })
  expect(notes().sort()).toEqual(numbered(5))
  expect((await manifest()).map(({ result }) => result.frameCount)).toEqual([5, 6, 102, 103, 104, 105])
  expect(warnings).toEqual([expect.stringMatching(/no longer lists 1 file/)])
  setTask(`${COUNT_FRAMES} // edited`)
  expect(await batch()).toEqual({ done: 6, skipped: 0, failed: 0 })
})

test('save takes audio, streams, bytes and text, and warnings go to their own file', async () => {
  const { batch, path, text, manifest } = corpus(
    ['a.wav', 'short.wav'],
    `const clip = await read(path)
    await save('.flac', clip.take(10), { dtype: 'i24' })
    await save('/parts/1.wav', (await open(path, { onWarning() {} })).take(20))
    await save('.bin', clip.toStream().take(30).encode({ format: 'aiff' }))
    await save('-loud.wav', clip.convert('f32').take(1).add(2), { dtype: 'i16' })
    void save('.raw', new Uint8Array([104, 105]))`,
  )
  truncateSync(path('in/short.wav'), 144)
  expect(await batch()).toEqual({ done: 2, skipped: 0, failed: 0 })
  const saved = await Promise.all(['a.flac', 'a/parts/1.wav', 'a.bin'].map((name) => read(path(`out/${name}`))))
  expect(saved.map(({ dtype, frameCount }) => `${dtype} ${frameCount}`)).toEqual(['i24 10', 'i16 20', 'i16 30'])
  expect(text('out/a.raw')).toBe('hi')
  const [whole, short] = await manifest()
  expect(whole.outputs).toEqual(['a.flac', 'a/parts/1.wav', 'a.bin', 'a-loud.wav', 'a.raw'])
  expect(whole.warnings).toEqual([expect.stringMatching(/^a-loud.wav: clipping affected 1 sample/)])
  expect(short.warnings).toEqual([
    expect.stringMatching(/cut short|truncated|missing/),
    expect.stringMatching(/^short-loud.wav: /),
  ])
})

test('a result is JSON data or an Either of it, and nothing in it is lost quietly', async () => {
  const { batch, manifest } = corpus(
    'abc.wav left.wav map.wav none.wav right.wav silent.wav typed.wav'.split(' '),
    `const A = await import('audio-samples/fp')
    return { abc: seed, left: A.trim(9, 10)(await read(path)), map: { m: new Map() }, right: { _tag: 'Right', right: [1] },
      silent: { db: -Infinity }, typed: new Int16Array([1, 2]) }[name.slice(0, -4)]`,
  )
  await batch()
  const entries = await manifest()
  // printf abc.wav | sha256sum
  expect(entries.map(({ result }) => result)).toEqual([
    0x9af89ef7,
    undefined,
    undefined,
    undefined,
    [1],
    { db: '-Infinity' },
    [1, 2],
  ])
  expect(endingsOf(entries)).toMatchObject({
    'left.wav': expect.stringMatching(/^ParameterError trim: /),
    'map.wav': expect.stringMatching(/'m' in the result is a Map/),
    'none.wav': 'done',
  })
  expect(entries[5].warnings).toEqual([expect.stringMatching(/'db' in the result is -Infinity/)])
})

test('a task that does not load is refused before the manifest is touched', async () => {
  const { batch, put, text } = corpus(['a.wav'], COUNT_FRAMES)
  await batch()
  const before = text('out/manifest.jsonl')
  put('task.mjs', 'export const task = 1')
  await expectRejection(batch(), 'ParameterError', /default export of .* is undefined/)
  put('task.mjs', 'import "./missing.mjs"')
  await expectRejection(batch(), 'ParameterError', /does not load: .*missing\.mjs/)
  put('task.mjs', 'process.exit(3)')
  await expectRejection(batch(), 'ParameterError', /exited with code 3/)
  expect(text('out/manifest.jsonl')).toBe(before)
})

test('wrong options are refused before anything is made', async () => {
  const { batch, path } = corpus(['a.wav'], '')
  await expectRejection(batch({ task: () => {} }), 'ParameterError', /task is a function/)
  await expectRejection(batch({ task: path('none.mjs') }), 'IoError', /cannot read the task/)
  await expectRejection(batch({ input: path('in/a.wav') }), 'ParameterError', /is not a folder/)
  await expectRejection(batch({ timeout: 0 }), 'ParameterError', /timeout is 0/)
  await expectRejection(batch({ jobs: 1.5 }), 'ParameterError', /jobs is 1.5/)
  await expectRejection(batch({ outptu: 'x' }), 'ParameterError', /unknown key/)
  await expectRejection(batch({ signal: AbortSignal.abort() }), 'IoError', /aborted/)
  await expectRejection(runBatch(), 'ParameterError', /task is undefined/)
  expect(existsSync(path('out'))).toBe(false)
  expectFailure(() => defineTask('task.mjs'), 'ParameterError', /must be a function/)
})

test.each(['http://:s3cret@h', 'redis://:s3cret/x@h', 'redis://u:12#s3cret@h', 'redis://u:12?s3cret@h', 's3cret'])(
  'the error for the queue %s does not repeat it',
  async (queue) => {
    const error = await corpus(['a.wav'], '')
      .batch({ queue })
      .catch((thrown) => thrown)
    expect([error._tag, error.message.includes('s3cret'), error.cause]).toEqual(['ParameterError', false, undefined])
  },
)

test('it runs from a script given with --eval, whose flags are not for its threads', () => {
  const { cwd } = corpus(['a.wav'], 'console.log("from the task")')
  const script = `import { runBatch } from 'audio-samples/batch'
    console.log(JSON.stringify(await runBatch({ task: 'task.mjs', input: 'in', output: 'out' })))`
  const printed = execFileSync(process.execPath, ['--input-type', 'module', '-e', script], { cwd, stdio: 'pipe' })
  expect(JSON.parse(printed)).toEqual({ done: 1, skipped: 0, failed: 0 })
})
