import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { figure, MissingPeer, race, SAMPLE_RATE, table, testSignal, timer } from '../measure.mjs'

const JOB = 'third octaves'
const GOAL = 0.5

function scipyTimer(path, centres) {
  const script = fileURLToPath(new URL('../acoustics-peers.py', import.meta.url))
  return async () => {
    const args = [script, path, SAMPLE_RATE, ...centres].map(String)
    const { status, stdout } = spawnSync('/usr/bin/python3', args, { encoding: 'utf8' })
    if (status !== 0) throw new MissingPeer('/usr/bin/python3 with SciPy')
    return Number(stdout)
  }
}

export async function run({ folder, wanted }) {
  if (!wanted(JOB)) return
  const audio = testSignal(20).channel(0).copy()
  const path = join(folder, 'acoustics.npy')
  writeFileSync(path, audio.toNpy())
  const centres = audio.octaveBands({ fraction: 3 }).frequencies
  const ours = timer(() => audio.octaveBands({ fraction: 3 }).peakFrequency())
  const columns = { Job: 20, 'Ours, ms': 8, Peer: 14, 'Peer, ms': 8, Ratio: 6, Goal: 12 }
  const row = table('Acoustics: 20 s of 44.1 kHz mono f32', columns)
  const job = `${centres.length} ${JOB}`
  try {
    const [us, them] = await race([ours, scipyTimer(path, centres)])
    const ratio = us.best / them.best
    row(
      job,
      figure(us.best),
      'SciPy sosfilt',
      figure(them.best),
      ratio.toFixed(2),
      ratio > GOAL ? `${GOAL}, missed` : GOAL,
    )
  } catch (error) {
    if (!(error instanceof MissingPeer)) throw error
    row(job, figure((await race([ours]))[0].best), 'SciPy sosfilt', `missing: ${error.message}`)
  }
}
