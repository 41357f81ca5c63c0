// Whatever goes wrong, nothing is lost.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import { COMMAND, start } from '../cli/running.js'
import { expectRejection } from '../support/audio.js'
import { corpus, endingsOf, numbered, until } from './corpus.js'

const FAULTS = {
  throws: ['null.x', /^ParameterError task: TypeError: .* \(task\.mjs, line \d+\)/],
  exits: ['process.exit(0)', /exited with code 0/],
  stray: ['setTimeout(() => { throw new Error("late") }); await sleep(500)', /not caught or not awaited: Error: late/],
  killed: ['process.kill(process.pid, "SIGKILL"); await sleep(500)', /^LimitError .*SIGKILL/],
  unsaved: ['void save(".wav", (await open(path)).mapBlocks(() => null.x)); return', /^ParameterError/],
}
const HANGS = {
  waits: 'await new Promise(() => {})',
  spins: 'for (;;);',
  blocks: 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)',
  obeys: 'await sleep(1e6, 0, { signal }).finally(() => note("aborted"))',
}
const branches = (codes) => codes.map(([name, code]) => `if (name === '${name}.wav') { ${code} }`).join('\n')
const doneAll = (names) => Object.fromEntries(names.map((name) => [name, 'done']))

test('a task that throws, exits or kills its process costs only its own file', async () => {
  const sound = Object.keys(FAULTS).flatMap((name) => [`${name}0.wav`, `${name}1.wav`])
  const names = [...Object.keys(FAULTS).map((name) => `${name}.wav`), ...sound]
  const code = branches(Object.entries(FAULTS).map(([name, [fault]]) => [name, fault]))
  const { batch, manifest, files } = corpus(names, `${code}\nawait sleep(20); await save('.txt', name)`)
  expect(await batch()).toEqual({ done: 10, skipped: 0, failed: 5 })
  const failures = Object.entries(FAULTS).map(([name, [, message]]) => [`${name}.wav`, expect.stringMatching(message)])
  expect(endingsOf(await manifest())).toEqual({ ...doneAll(sound), ...Object.fromEntries(failures) })
  expect(files()).toEqual([...sound.map((name) => name.replace('.wav', '.txt')), 'manifest.jsonl'].sort())
})

test('work that a task does not await fails its file, and is not lost quietly', async () => {
  const code = branches([
    ['each', `[1, 2].forEach(async (i) => save('.' + i + '.wav', await read(path)))`],
    ['rejects', `Promise.reject(new Error('unheard'))`],
  ])
  const { batch, manifest } = corpus(['a.wav', 'each.wav', 'rejects.wav', 'z.wav'], code)
  await batch()
  expect(endingsOf(await manifest())).toEqual({
    ...doneAll(['a.wav', 'z.wav']),
    'each.wav': expect.stringMatching(/await all of its work/),
    'rejects.wav': expect.stringMatching(/not awaited: Error: unheard/),
  })
})

test('a crash that does not come again is a warning', async () => {
  const { batch, warnings } = corpus(['a.wav'], `if (!isThere('notes.txt')) { note('once'); process.exit(7) }`)
  expect([await batch(), warnings]).toEqual([
    { done: 1, skipped: 0, failed: 0 },
    [expect.stringMatching(/done again after a crash.*code 7/)],
  ])
})

test('a task that hangs fails at the timeout, and the wait for a thread does not count', async () => {
  const hung = Object.keys(HANGS).map((name) => `${name}.wav`)
  const { batch, manifest, notes } = corpus([...hung, 'p.wav', 'z.wav'], branches(Object.entries(HANGS)))
  await batch({ timeout: 0.5 })
  const late = hung.map((name) => [name, 'LimitError task: the file took longer than the timeout of 0.5 s'])
  expect(endingsOf(await manifest())).toEqual({ ...doneAll(['p.wav', 'z.wav']), ...Object.fromEntries(late) })
  expect(notes()).toEqual(['aborted'])
})

test('a task that runs out of memory costs only its own file, even where V8 ends the process', async () => {
  const fill = (size) => `const kept = []; for (;;) kept.push(new Array(${size}).fill(0.5))`
  const { cwd, manifest } = corpus(
    ['a.wav', 'big.wav', 'c.wav', 'small.wav', 'z.wav'],
    branches([
      ['big', fill(2e7)],
      ['small', fill(1e4)],
    ]),
  )
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=100' }
  const { code } = await start([...COMMAND, 'batch', 'task.mjs', 'in', '-d', 'out', '-j', '2'], { cwd, env }).ended
  const short = expect.stringMatching(/^LimitError .*memory/)
  expect(endingsOf(await manifest())).toEqual({
    ...doneAll(['a.wav', 'c.wav', 'z.wav']),
    'big.wav': short,
    'small.wav': short,
  })
  expect(code).toBe(1)
})

/** Files from 003.wav on stop in the middle of a save until `go` exists. */
const STALLS = `async function* halves() {
    yield Buffer.from('first ')
    if (name >= '003.wav' && !isThere('go')) note(process.pid)
    while (name >= '003.wav' && !isThere('go')) await sleep(20, 0, { signal })
    yield Buffer.from(name)
  }
  await save('.txt', halves())`
const WHOLE = [...numbered(8).map((name) => name.replace('.wav', '.txt')), 'manifest.jsonl']

function isRunning(pid) {
  try {
    process.kill(pid, 0)
    // Where nothing reaps an orphan, it stays as a zombie.
    return !existsSync(`/proc/${pid}/stat`) || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return false
  }
}

test.each(['SIGKILL', 'SIGINT'])(
  'after %s no output is half written, and the same command does the rest',
  async (signal) => {
    const { launch, json, put, path, notes, text, files } = corpus(numbered(8), STALLS)
    const { child, ended } = launch('batch task.mjs in -d out -j 2')
    await until(() => notes().length === 2 && text('out/manifest.jsonl').split('\n').length === 4)
    child.kill(signal)
    expect((await ended).signal).toBe(signal)
    await until(() => !isRunning(Number(notes()[0])))
    const left = ['000.txt', '001.txt', '002.txt', 'manifest.jsonl']
    expect(readdirSync(path('out')).sort()).toEqual(signal === 'SIGKILL' ? ['.audio-samples', ...left] : left)
    put('go', '')
    expect(await json('batch task.mjs in -d out')).toMatchObject({ done: 5, skipped: 3, failed: 0, error: null })
    expect([files(), text('out/003.txt')]).toEqual([WHOLE, 'first 003.wav'])
  },
)

test('an abort rejects, and keeps the finished files without failing the others', async () => {
  const { batch, manifest } = corpus(numbered(8), STALLS)
  const stopper = new AbortController()
  const running = batch({ signal: stopper.signal, onProgress: ({ done }) => done === 3 && stopper.abort() })
  await expectRejection(running, 'IoError', /aborted/)
  expect(endingsOf(await manifest())).toEqual(doneAll(numbered(3)))
})

test('a second run on one output folder is refused, and the first is not disturbed', async () => {
  const { batch, put, notes, files } = corpus(numbered(8), STALLS)
  const first = batch()
  await until(() => notes().length > 0)
  await expectRejection(batch(), 'IoError', /another run is writing/)
  put('go', '')
  expect([await first, files()]).toEqual([{ done: 8, skipped: 0, failed: 0 }, WHOLE])
})

test('a run that has lost its lock writes nothing more', async () => {
  const { batch, put, path, notes, text, files } = corpus(numbered(8), STALLS)
  const running = batch()
  await until(() => notes().length === 2)
  rmSync(path('out/.audio-samples'), { recursive: true })
  rmSync(path('out/manifest.jsonl'))
  put('out/manifest.jsonl', 'of the run that took over')
  put('go', '')
  await expectRejection(running, 'IoError', /./)
  expect(files()).toEqual(['000.txt', '001.txt', '002.txt', 'manifest.jsonl'])
  expect(text('out/manifest.jsonl')).toBe('of the run that took over')
})

test('the lock of a dead run on another machine is taken over once its heartbeat stays still', async () => {
  const { batch, put, files } = corpus(['a.wav'], '')
  put('out/.audio-samples/00000000-1-000000000000/heartbeat', '1')
  expect([await batch(), files()]).toEqual([{ done: 1, skipped: 0, failed: 0 }, ['manifest.jsonl']])
})

test('a task that is edited during a run stops it, so that two versions never mix', async () => {
  const { batch } = corpus(['a.wav'], `fs.appendFileSync(new URL(import.meta.url), '// edited'); process.exit()`)
  await expectRejection(batch(), 'MismatchError', /has changed/)
})
