// Runs and workers as real processes, on a real Redis.
import { runWorker } from 'audio-samples/batch'
import { cpSync, existsSync, readFileSync, rmSync, utimesSync } from 'node:fs'
import { inspect } from 'node:util'
import { expect, onTestFinished, test } from 'vitest'
import { corpus, endingsOf, numbered, until } from '../batch/corpus.js'
import { PASSWORD, startRedis } from './redis.mjs'

/** Files from 003.wav on wait until `go` exists. The host's parent is the worker. */
const WAITS = `note(name + ' ' + process.ppid)
  while (name >= '003.wav' && !isThere('go')) await sleep(20)
  await save('.txt', name)`

async function cluster(names, body) {
  const redis = await startRedis(onTestFinished)
  const project = corpus(names, body)
  const launch = (command, args = 'task.mjs in -d out') => project.launch(`${command} ${args} --queue ${redis.url}`)
  return { ...project, redis, launch }
}

function printedBy({ child }) {
  let text = ''
  child.stderr.on('data', (more) => (text += more))
  return () => text
}

test('two workers give the outputs and the manifest of one machine, and leave nothing in Redis', async () => {
  const names = [
    ...numbered(200).map((name, i) => `${i % 3}/${name}`),
    'bad.wav',
    'exits.wav',
    'hangs.wav',
    'twin.wav',
    'twin.flac',
  ]
  const { launch, batch, put, path, files, text, redis } = await cluster(
    names,
    `if (name === 'exits.wav') process.exit(1)
    if (name === 'hangs.wav') for (;;);
    await save('.flac', (await read(path)).addNoise({ snrDb: 20, seed }))
    return { seed }`,
  )
  put('in/bad.wav', 'not audio')
  const workers = [launch('worker'), launch('worker')]
  const { code, stdout, stderr } = await launch('batch', 'task.mjs in -d out --timeout 3').ended
  expect([code, stdout]).toEqual([1, '200 done, 0 skipped, 5 failed\n'])
  await batch({ output: path('local'), timeout: 3 })
  expect(text('out/manifest.jsonl')).toBe(text('local/manifest.jsonl'))
  expect(files()).toEqual(files('local'))
  for (const name of files())
    expect(readFileSync(path(`out/${name}`)).equals(readFileSync(path(`local/${name}`)))).toBe(true)
  for (const { child } of workers) child.kill('SIGTERM')
  const ended = await Promise.all(workers.map((worker) => worker.ended))
  expect(ended.map((worker) => worker.signal)).toEqual(['SIGTERM', 'SIGTERM'])
  expect(JSON.stringify([stderr, ended, text('out/manifest.jsonl')])).not.toContain(PASSWORD)
  expect(redis.ask('KEYS', '*').filter((key) => redis.ask('TTL', key)[0] === '-1')).toEqual([])
})

test.each(['SIGKILL', 'SIGTERM'])('the files of a worker that gets %s go to another', async (signal) => {
  const { launch, put, notes, files } = await cluster(numbered(8), WAITS)
  const [run, first] = [launch('batch'), launch('worker')]
  await until(() => notes().some((line) => line.startsWith('003')))
  first.child.kill(signal)
  await first.ended
  put('go', '')
  launch('worker')
  expect([(await run.ended).stdout, files().length]).toEqual(['8 done, 0 skipped, 0 failed\n', 9])
})

test(
  'a file that kills every worker ends as failed, and the rest of its group is done',
  { timeout: 240_000 },
  async () => {
    const { launch, manifest } = await cluster(
      numbered(130),
      `if (name === '005.wav') { process.kill(process.ppid, 'SIGKILL'); await sleep(1e4) }`,
    )
    const run = launch('batch')
    while (run.child.exitCode === null) await Promise.race([launch('worker').ended, run.ended])
    const failures = Object.entries(endingsOf(await manifest())).filter(([, ending]) => ending !== 'done')
    expect(failures).toEqual([['005.wav', expect.stringMatching(/every worker that took this file died/)]])
    expect((await run.ended).stdout).toBe('129 done, 0 skipped, 1 failed\n')
  },
)

test('a run outlasts a Redis that restarts empty', async () => {
  const { launch, put, notes, redis, files } = await cluster(numbered(8), WAITS)
  const [run] = [launch('batch'), launch('worker')]
  await until(() => notes().some((line) => line.startsWith('003')))
  await redis.kill()
  put('go', '')
  await redis.start()
  expect([(await run.ended).stdout, files().length]).toEqual(['8 done, 0 skipped, 0 failed\n', 9])
})

test('a run whose Redis stays away ends with an error, and the same command does the rest', async () => {
  const { launch, put, text, redis } = await cluster(numbered(8), WAITS)
  const [run] = [launch('batch'), launch('worker')]
  await until(() => text('out/manifest.jsonl').split('\n').length === 4)
  await redis.kill()
  const { code, stderr } = await run.ended
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^audio-samples: Redis at redis:..127.0.0.1:\d+ has not worked/),
  ])
  put('go', '')
  await redis.start()
  expect((await launch('batch').ended).stdout).toBe('5 done, 3 skipped, 0 failed\n')
})

test('after the run is killed, the same command does the rest with the same worker, and clears the old queue', async () => {
  const { launch, put, text, redis, files } = await cluster(numbered(8), WAITS)
  const [run] = [launch('batch'), launch('worker')]
  await until(() => text('out/manifest.jsonl').split('\n').length === 4)
  run.child.kill('SIGKILL')
  await run.ended
  put('go', '')
  expect([(await launch('batch').ended).stdout, files().length]).toEqual(['5 done, 3 skipped, 0 failed\n', 9])
  expect(redis.ask('KEYS', '*job-*')).toEqual([])
})

test('two runs on one queue do not mix, and a worker refuses a run made with another task', async () => {
  const { launch, setTask, text, files } = await cluster(numbered(4), `await save('.txt', 'first')`)
  setTask(`await save('.txt', 'second')`, 'other.mjs')
  const runs = [launch('batch'), launch('batch', 'other.mjs in -d out2')]
  const complaints = printedBy(launch('worker', 'other.mjs in -d out'))
  launch('worker', 'other.mjs in -d out2')
  await Promise.all([runs[1].ended, until(() => /refused the run .* another task/.test(complaints()))])
  expect(files().filter((name) => name.endsWith('.txt'))).toEqual([])
  launch('worker')
  await runs[0].ended
  const saved = (folder) => numbered(4).map((name) => text(`${folder}/${name.replace('.wav', '.txt')}`))
  expect([saved('out'), saved('out2')]).toEqual([Array(4).fill('first'), Array(4).fill('second')])
})

test("a worker refuses jobs that were changed in Redis, and inputs that are not the run's", async () => {
  const { launch, path, put, notes, redis, manifest } = await cluster(
    numbered(3),
    `note(name); await save('.txt', name)`,
  )
  put('secret.wav', 'x')
  put('evil.mjs', `import { writeFileSync } from 'node:fs'; writeFileSync('ran', '')`)
  const run = launch('batch')
  await until(() => redis.ask('KEYS', '*:job-*').length === 3)
  const [first, second] = redis.ask('KEYS', '*:job-*').sort()
  redis.ask('HSET', first, 'data', redis.ask('HGET', first, 'data')[0].replace('000.wav', '../secret.wav'))
  redis.ask('HSET', second, 'name', path('evil.mjs'), 'data', JSON.stringify({ task: path('evil.mjs') }))
  put('in/002.wav', 'changed after it was handed out')
  const complaints = printedBy(launch('worker'))
  await run.ended
  // The run sends the true names again.
  expect(endingsOf(await manifest())).toEqual({
    '000.wav': 'done',
    '001.wav': 'done',
    '002.wav': expect.stringMatching(/^MismatchError/),
  })
  expect([notes().sort(), existsSync(path('ran')), existsSync(path('secret.txt'))]).toEqual([numbered(2), false, false])
  expect(complaints()).toMatch(/refused a job/)
})

test('a worker with another input folder refuses the run, and both sides say what they wait for', async () => {
  const { launch, put } = await cluster(numbered(4), '')
  for (const name of numbered(4)) put(`other/${name}`, 'other audio')
  const run = launch('batch')
  const printed = [run, launch('worker', 'task.mjs other -d out'), launch('worker', 'task.mjs in -d typo')].map(
    printedBy,
  )
  const wanted = [/no worker is taking files/, /its files are not in/, /waiting for a run that writes to/]
  await until(() => wanted.every((pattern, i) => pattern.test(printed[i]())))
  launch('worker')
  expect((await run.ended).stdout).toBe('4 done, 0 skipped, 0 failed\n')
})

test('a worker that loses its input folder gives its files back', async () => {
  const { launch, put, path, notes } = await cluster(numbered(8), WAITS)
  cpSync(path('in'), path('share'), { recursive: true })
  for (const name of numbered(8)) for (const folder of ['in', 'share']) utimesSync(path(`${folder}/${name}`), 1e9, 1e9)
  const run = launch('batch')
  const complaints = printedBy(launch('worker', 'task.mjs share -d out -j 1'))
  await until(() => notes().some((line) => line.startsWith('003')))
  rmSync(path('share'), { recursive: true })
  put('go', '')
  await until(() => /its files are not in/.test(complaints()))
  launch('worker')
  expect((await run.ended).stdout).toBe('8 done, 0 skipped, 0 failed\n')
})

test('runWorker resolves on abort, and no error holds the password', async () => {
  const { options, batch, redis } = await cluster(numbered(2), '')
  const stopper = new AbortController()
  const serving = runWorker({ ...options, queue: redis.url, signal: stopper.signal })
  expect(await batch({ queue: redis.url })).toEqual({ done: 2, skipped: 0, failed: 0 })
  stopper.abort()
  expect(await serving).toBeUndefined()
  const wrong = await batch({ queue: redis.url.replace('@', 'x@') }).catch((error) => error)
  await redis.kill()
  const away = await runWorker({ ...options, queue: redis.url }).catch((error) => error)
  expect([wrong.message, away.message]).toEqual([
    expect.stringMatching(/WRONGPASS/),
    expect.stringMatching(/ECONNREFUSED/),
  ])
  expect(inspect([wrong, away], { depth: null })).not.toContain(PASSWORD)
})
