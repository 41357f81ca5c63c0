import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { computed, figure, MissingPeer, race, table, testSignal, timer } from '../measure.mjs'
import { startPython } from '../python.mjs'

const RATE = 16_000
const GOAL = 0.3

async function raceTorchaudio(audio, folder, wanted) {
  const path = join(folder, 'speech.npy')
  writeFileSync(path, audio.toNpy())
  const torchaudio = startPython(folder, 'speech-peers.py')
  const columns = { Job: 26, 'Ours, ms': 8, 'Peer, ms': 8, Ratio: 6, Goal: 12, 'Ratio of medians': 16 }
  const row = table('Against torchaudio on one thread: 80 bands of 60 s of 16 kHz mono f32', columns)
  try {
    for (const seconds of [60, 4]) {
      const job = `kaldiFbank, ${60 / seconds} × ${seconds} s`
      if (!wanted(job)) continue
      const clips = Array.from({ length: 60 / seconds }, (_, i) => audio.trim(i * seconds, (i + 1) * seconds))
      const ours = timer(() => clips.map((clip) => clip.kaldiFbank({ bands: 80 }).row(0).mean()))
      try {
        const [us, them] = await race([ours, torchaudio.timer(path, seconds * RATE)])
        const ratio = us.best / them.best
        const verdict = ratio > GOAL ? `${GOAL}, missed` : GOAL
        row(job, figure(us.best), figure(them.best), ratio.toFixed(2), verdict, (us.median / them.median).toFixed(2))
      } catch (error) {
        if (!(error instanceof MissingPeer)) throw error
        row(job, figure((await race([ours]))[0].best), `missing: ${error.message}`)
      }
    }
  } finally {
    torchaudio.stop()
  }
}

export async function run({ folder, wanted }) {
  const audio = testSignal(60).channel(0).resample(RATE)
  await raceTorchaudio(audio, folder, wanted)
  const jobs = {
    kaldiMfcc: () => audio.kaldiMfcc().row(0).mean(),
    pitchTrack: () => audio.pitchTrack({ fMin: 60, fMax: 500 }).pitch.median(),
    formants: () => audio.formants().row(0).median(),
    denoise: () => computed(audio.denoise()),
  }
  const row = table('Speech: 60 s of 16 kHz mono f32', { Job: 26, 'Ours, ms': 8 })
  for (const [job, work] of Object.entries(jobs).filter(([job]) => wanted(job))) {
    row(job, figure((await race([timer(work)]))[0].best))
  }
}
