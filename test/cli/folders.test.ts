import { read } from 'audio-samples'
import { expect, test } from 'vitest'
import { barOf } from '../../src/cli/output/bar.js'
import { corpus, numbered } from '../batch/corpus.js'

test('--recursive searches folders, and keeps their trees under -d', async () => {
  const { run, json, put, path, files } = corpus(['anna/take.wav', 'bob/take.WAV', 'bob/old/x.wav'], '')
  put('in/notes.txt', 'not audio')
  put('none/notes.txt', 'not audio')
  expect((await json('info --recursive in')).files.map(({ file }) => file)).toEqual([
    'in/anna/take.wav',
    'in/bob/old/x.wav',
    'in/bob/take.WAV',
  ])
  for (const again of ['', ' --force']) {
    expect(await run(`convert --recursive in -d in/small --format flac${again}`)).toMatchObject({ code: 0, stderr: '' })
  }
  expect(files('in/small')).toEqual(['anna/take.flac', 'bob/old/x.flac', 'bob/take.flac'])
  expect((await read(path('in/small/bob/take.flac'))).frameCount).toBe(101)
  expect(await run('report --recursive in/bob in/anna/take.wav none -d pages')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/none: there is no file with an audio extension[^]*would also be written/),
  })
  expect(files('pages')).toEqual(['old/x.html'])
  expect((await run('convert --recursive in -o one.wav')).code).toBe(2)
})

test('batch prints the counts, and groups failures and warnings by cause', async () => {
  const { run, json, put } = corpus(
    numbered(7),
    `console.log('noise'); await read(path); if (name === '006.wav') throw new Error('\\x1b[31m')`,
  )
  for (const name of numbered(4)) put(`in/${name}`, `not audio: ${name}`)
  const { code, stdout, stderr } = await run('batch task.mjs in -d out')
  expect([code, stdout]).toEqual([1, '2 done, 0 skipped, 5 failed\n'])
  expect(stderr.split('\n').filter((line) => line !== 'noise')).toEqual([
    expect.stringMatching(/^audio-samples: 4 files failed \(000.wav, 001.wav, 002.wav, …\): FormatError: read: /),
    expect.stringMatching(/^audio-samples: 1 file failed \(006.wav\): ParameterError: task: Error: \\u001b\[31m/),
    '',
  ])
  expect(await json('batch task.mjs in -d out')).toMatchObject({
    done: 0,
    skipped: 2,
    failed: 5,
    failures: [{ count: 4 }, { count: 1 }],
    error: null,
  })
})

test.each([
  'batch task.mjs in -d out --qeue=redis://:s3cret@h',
  'worker task.mjs in -d out --queue redis:/:s3cret@h',
  'batch task.mjs in -d out redis://:s3cret@h',
])('wrong usage does not print the password: %s', async (args) => {
  const { code, stdout, stderr } = await corpus([], '').run(args)
  expect([code, (stdout + stderr).includes('s3cret')]).toEqual([2, false])
})

test('the bar gives the rate and the time left, and drops its drawing first when the terminal is narrow', () => {
  const standing = { total: 20_000, finished: 5000, worked: 5000, failed: 2 }
  const numbers = '  25%  5000 of 20000 files  2 failed  4 files/s  1:02:30 left'
  expect(barOf(standing, 4, 86)).toBe(`[#####...............]${numbers}`)
  expect(barOf(standing, 4, 70)).toBe(numbers)
})
