import { join } from 'node:path'
import { read, write } from '../../dist/index.js'
import { MAIN_JOB, writeTenMinutes } from '../main-job.mjs'
import { table } from '../measure.mjs'
import { usageOf } from '../processes.mjs'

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
    const used = usageOf(script, folder)
    row(job, ...used.flatMap((value, i) => [Math.round(value), value > goals[i] ? `${goals[i]}, missed` : goals[i]]))
  }
}
