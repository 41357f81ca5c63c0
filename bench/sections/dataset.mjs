// Set DATASET_CLIPS for a quick try on fewer clips.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { AudioSamples } from '../../dist/index.js'
import { figure, MissingPeer, table, timer } from '../measure.mjs'
import { execute } from '../processes.mjs'
import { PYTHON, PYTHON_ENV } from '../python.mjs'
import { noisySpeech, writeClips } from '../speech-flac.mjs'

const CLIP_COUNT = Number(process.env.DATASET_CLIPS ?? 2000)
const ROUNDS = 3
const COMPARED_CLIPS = 10
/** Up to 4.2 kHz. Higher up, torchaudio's short resampling filter rolls off and lets aliases in. */
const COMPARED_BANDS = 60
/** Of the mean difference in a clip. This much in the natural logarithm of an energy is 0.04 dB. */
const TOLERANCE = 0.01

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))

async function cachedClips() {
  const folder = pathOf(`../../.cache/bench-clips-${CLIP_COUNT}`)
  if (!existsSync(folder)) {
    writeClips(await noisySpeech(), `${folder}.partial`, CLIP_COUNT)
    renameSync(`${folder}.partial`, folder)
  }
  return folder
}

function outputsIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.npy'))
  if (names.length !== CLIP_COUNT) throw new Error(`${folder} holds ${names.length} outputs of ${CLIP_COUNT}`)
  return names.sort()
}

/** The mean difference between two files of windows × bands. */
function differenceOf(...paths) {
  const [ours, theirs] = paths.map((path) =>
    AudioSamples.fromNpy(readFileSync(path), { sampleRate: 100, channelAxis: 1 }).toChannels(),
  )
  if (ours.length !== theirs.length || ours[0].length !== theirs[0].length)
    throw new Error(`${paths[0]} has another shape than Python's`)
  const gaps = ours
    .slice(0, COMPARED_BANDS)
    .flatMap((band, i) => Array.from(band, (value, at) => Math.abs(value - theirs[i][at])))
  return gaps.reduce((sum, gap) => sum + gap) / gaps.length
}

function checkAgreement(ours, theirs) {
  const step = Math.ceil(CLIP_COUNT / COMPARED_CLIPS)
  const names = outputsIn(ours).filter((_, index) => index % step === 0)
  const largest = Math.max(...names.map((name) => differenceOf(join(ours, name), join(theirs, name))))
  const finding = `The lowest ${COMPARED_BANDS} bands of ${names.length} clips differ from Python's by a mean of at most ${figure(largest)}`
  if (!(largest <= TOLERANCE)) throw new Error(`${finding}, and ${TOLERANCE} is allowed`)
  console.log(`\n${finding}.`)
}

/** The best time of each job in seconds. They take turns, and each run starts with no output folder. */
async function bestTimes(jobs) {
  const best = jobs.map(() => Infinity)
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, { output, start }] of jobs.entries()) {
      rmSync(output, { recursive: true, force: true })
      best[index] = Math.min(best[index], (await timer(() => start(output))()) / 1000)
      outputsIn(output)
    }
  }
  return best
}

const hasTorchaudio = () => spawnSync(PYTHON, ['-c', 'import soundfile, torchaudio']).status === 0

export async function run({ folder, wanted }) {
  if (!wanted('dataset')) return
  const title = `A data set: ${CLIP_COUNT} FLAC clips of 2 to 6 s to 80 Kaldi bands in .npy, whole processes, best of ${ROUNDS}`
  const row = table(title, { Job: 15, 'Ours, s': 7, Peer: 20, 'Peer, s': 7, Ratio: 6, Goal: 12 })
  let input
  try {
    input = await cachedClips()
  } catch (error) {
    if (!(error instanceof MissingPeer)) throw error
    return row('batch', '', `missing: ${error.message}`)
  }
  const command = [pathOf('../../dist/cli.js'), 'batch', pathOf('../dataset-task.mjs'), input]
  const ours = (jobs, ...pinning) => ({
    output: join(folder, `dataset-${jobs}${pinning.length}`),
    start: (output) => execute('env', [...pinning, process.execPath, ...command, '-d', output, '--jobs', String(jobs)]),
  })
  // With one job and a free second core, the compiler and the manifest run there at no cost.
  const contenders = [ours(2), ours(1, 'taskset', '-c', '0'), ours(1)]
  const python = {
    output: join(folder, 'dataset-python'),
    start: (output) => execute(PYTHON, [pathOf('../dataset-peer.py'), input, output, '2'], { env: PYTHON_ENV }),
  }
  const [onTwo, onOneCore, withOneJob, inPython] = await bestTimes([
    ...contenders,
    ...(hasTorchaudio() ? [python] : []),
  ])
  const compare = (peer, time, goal) =>
    row(
      'batch --jobs 2',
      figure(onTwo),
      peer,
      figure(time),
      (onTwo / time).toFixed(2),
      onTwo / time > goal ? `${goal}, missed` : goal,
    )
  compare('batch on one core', onOneCore, 0.65)
  compare('--jobs 1, two cores', withOneJob, 0.65)
  if (inPython === undefined) return row('batch --jobs 2', figure(onTwo), 'missing: soundfile or torchaudio')
  compare('Python, 2 processes', inPython, 0.75)
  checkAgreement(ours(2).output, python.output)
}
