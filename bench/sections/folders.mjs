// What a batch costs by itself, at any size, with a task that only saves a few bytes. `--only million` takes minutes.
import { spawn } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { startRedis } from '../../test/outside/redis.mjs'
import { figure, table } from '../measure.mjs'
import { usageOf } from '../processes.mjs'

const BATCH = JSON.stringify(new URL('../../dist/batch.js', import.meta.url).href)
const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url))
const QUEUE_FILES = 20_000
/** Now and then it notes the memory of the process that it runs in. */
const TASK = `import { appendFileSync } from 'node:fs'
export default async ({ name, seed, save }) => {
  await save('.txt', name)
  if (seed % 1000 === 0) appendFileSync('memory.txt', process.memoryUsage.rss() + '\\n')
  return { duration: 4.25 }
}`

/** Empty files, named as in LibriSpeech. */
function makeFiles(folder, count) {
  for (const name of ['in', 'out', 'memory.txt']) rmSync(join(folder, name), { recursive: true, force: true })
  for (let i = 0; i < count; i++) {
    const [speaker, chapter] = [1000 + Math.floor(i / 1000), 100_000 + Math.floor(i / 100)]
    const place = join(folder, 'in', 'train', String(speaker), String(chapter))
    if (i % 100 === 0) mkdirSync(place, { recursive: true })
    writeFileSync(join(place, `${speaker}-${chapter}-${String(i % 100).padStart(4, '0')}.flac`), '')
  }
  writeFileSync(join(folder, 'task.mjs'), TASK)
}

/** The seconds, the peak megabytes and the seconds of CPU of a run's own process. */
function runOnce(folder, expected, options = {}) {
  const script = `const { runBatch } = await import(${BATCH})
    const counts = await runBatch({ task: 'task.mjs', input: 'in', output: 'out', ...${JSON.stringify(options)} })
    if (counts.${expected[0]} !== ${expected[1]}) throw new Error(JSON.stringify(counts))
    const { user, system } = process.cpuUsage()
    ;(await import('node:fs')).writeFileSync('cpu.txt', String((user + system) / 1e6))`
  const start = performance.now()
  const [megabytes] = usageOf(script, folder)
  return [(performance.now() - start) / 1000, megabytes, Number(readFileSync(join(folder, 'cpu.txt'), 'utf8'))]
}

function sizes(folder, counts) {
  const row = table('A batch whose task only saves a few bytes', {
    Files: 9,
    'First run, s': 12,
    'Peak MB': 7,
    "Peak MB of the tasks' process": 29,
    'Rerun, s': 8,
    'Its peak MB': 11,
  })
  for (const count of counts) {
    makeFiles(folder, count)
    const [first, rerun] = ['done', 'skipped'].map((outcome) => runOnce(folder, [outcome, count]))
    const host = Math.max(...readFileSync(join(folder, 'memory.txt'), 'utf8').split('\n').map(Number)) / 1e6
    row(count, figure(first[0]), Math.round(first[1]), Math.round(host), figure(rerun[0]), Math.round(rerun[1]))
  }
}

async function queue(folder) {
  const row = table(`${QUEUE_FILES} such files, with the run, Redis and one worker all on this machine`, {
    Through: 7,
    'Whole, µs per file': 18,
    "The run's CPU, µs per file": 26,
    "Redis's CPU, µs per file": 24,
  })
  const perFile = (seconds) => Math.round((1e6 * seconds) / QUEUE_FILES)
  makeFiles(folder, QUEUE_FILES)
  const local = runOnce(folder, ['done', QUEUE_FILES])
  row('threads', perFile(local[0]), perFile(local[2]), '')
  rmSync(join(folder, 'out'), { recursive: true })
  const cleanUps = []
  try {
    const redis = await startRedis((cleanUp) => cleanUps.push(cleanUp))
    const args = [CLI, 'worker', 'task.mjs', 'in', '-d', 'out', '--queue', redis.url]
    const worker = spawn(process.execPath, args, { cwd: folder, stdio: 'inherit' })
    cleanUps.push(() => worker.kill('SIGKILL'))
    const queued = runOnce(folder, ['done', QUEUE_FILES], { queue: redis.url })
    const used = redis.ask('INFO', 'cpu').filter((line) => /^used_cpu_(sys|user):/.test(line))
    const redisSeconds = used.reduce((sum, line) => sum + Number(line.split(':')[1]), 0)
    row('queue', perFile(queued[0]), perFile(queued[2]), perFile(redisSeconds))
  } finally {
    for (const cleanUp of cleanUps) cleanUp()
  }
}

export async function run({ folder, wanted }) {
  if (wanted('sizes')) sizes(folder, [20_000, 200_000])
  if (wanted('million') && !wanted('sizes')) sizes(folder, [1_000_000])
  if (wanted('queue')) await queue(folder)
}
