import { join } from 'node:path'
import { read, write } from '../../dist/index.js'
import { MAIN_JOB, writeTenMinutes } from '../main-job.mjs'
import { table } from '../measure.mjs'
import { executeWithLibrary } from '../processes.mjs'

const CHAIN = `const take = await lib.read('long.wav', { dtype: 'f32' })
take.gain(-3).trim(1, 599).normalize().fadeOut(1).negate().stats()`
const GAINS = `const take = await lib.read('floats.wav')
const all = Array.from({ length: 20 }, (_, i) => take.gain(i - 10))
all.map((each) => each.rms())`

/** Each with its goals: peak megabytes, and page faults. */
const JOBS = [
  ['main job, f32', MAIN_JOB.f32, 320, 79_800],
  ['main job, f32 stream', MAIN_JOB.stream, undefined, 16_800],
  ['gain, trim, normalize, fadeOut, negate, stats', CHAIN, 240],
  ['twenty gains of an f32 file, kept and measured', GAINS, 340],
]

// Linux's maxRSS can carry over the parent's, so the peak is read from /proc where there is one.
const USAGE = `const { existsSync, readFileSync } = await import('node:fs')
const { maxRSS, minorPageFault } = process.resourceUsage()
const peak = existsSync('/proc/self/status') ? /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1] : maxRSS
console.log(JSON.stringify([(peak * 1024) / 1e6, minorPageFault]))`

export async function run({ folder, wanted }) {
  await writeTenMinutes(folder)
  await write(join(folder, 'floats.wav'), await read(join(folder, 'long.wav'), { dtype: 'f32' }))
  const row = table('Memory of a whole process, on ten minutes of 44.1 kHz stereo', {
    Job: 46,
    'Peak resident MB': 16,
    Goal: 11,
    'Page faults': 11,
    'Their goal': 13,
  })
  for (const [job, script, ...goals] of JOBS.filter(([job]) => wanted(job))) {
    const used = JSON.parse(executeWithLibrary(`${script}\n${USAGE}`, { cwd: folder }))
    row(job, ...used.flatMap((value, i) => [Math.round(value), value > goals[i] ? `${goals[i]}, missed` : goals[i]]))
  }
}
