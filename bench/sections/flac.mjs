import { join } from 'node:path'
import { read } from '../../dist/index.js'
import { computed, figure, MissingPeer, race, table, timer } from '../measure.mjs'
import { startShell } from '../processes.mjs'
import { noisySpeech, writeClips, writeFlacs } from '../speech-flac.mjs'

const GOAL = 1
const CLIP_COUNT = 100

function writeWhole(speech, folder) {
  const path = join(folder, 'whole.flac')
  writeFlacs([[path, speech]])
  return [path]
}

const writeShort = (speech, folder) => writeClips(speech, folder, CLIP_COUNT)
const JOBS = [
  ['FLAC, a minute of stereo', 2, writeWhole],
  ['FLAC, a minute of mono', 1, writeWhole],
  [`FLAC, ${CLIP_COUNT} stereo clips`, 2, writeShort],
  [`FLAC, ${CLIP_COUNT} mono clips`, 1, writeShort],
]

async function readAll(paths) {
  for (const path of paths) computed(await read(path))
}

export async function run({ folder, wanted }) {
  const columns = { Job: 26, 'Ours, ms': 8, 'Peer, ms': 8, Ratio: 6, Goal: 12, 'Ratio of medians': 16 }
  const row = table('Against one process of flac -t: reading 44.1 kHz 16-bit speech, with clips of 2 to 6 s', columns)
  for (const [job, channels, writeFiles] of JOBS.filter(([job]) => wanted(job))) {
    const shell = startShell()
    try {
      const paths = writeFiles(await noisySpeech({ channels }), join(folder, 'flac'))
      const [us, them] = await race([
        timer(() => readAll(paths)),
        timer(() => shell.execute('flac', ['-s', '-t', ...paths])),
      ])
      const ratio = us.best / them.best
      const verdict = ratio > GOAL ? `${GOAL}, missed` : GOAL
      row(job, figure(us.best), figure(them.best), ratio.toFixed(2), verdict, (us.median / them.median).toFixed(2))
    } catch (error) {
      if (!(error instanceof MissingPeer)) throw error
      row(job, `missing: ${error.message}`)
    } finally {
      shell.stop()
    }
  }
}
