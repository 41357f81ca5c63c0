import { figure, race, table, testSignal, timer } from '../measure.mjs'

const SECONDS = 60

export async function run() {
  const row = table(`Detectors, on ${SECONDS} s of mono`, { Job: 36, ms: 8, 'Times real time': 15 })
  for (const sampleRate of [16_000, 48_000]) {
    const audio = testSignal(SECONDS).toMono().resample(sampleRate)
    const jobs = {
      'speechRegions, voice': () => audio.speechRegions().length,
      'speechRegions, combined': () => audio.speechRegions({ method: 'combined' }).length,
      key: () => audio.key().confidence,
    }
    const times = await race(Object.values(jobs).map((job) => timer(job)))
    Object.keys(jobs).forEach((name, i) =>
      row(`${name}, ${sampleRate} Hz`, figure(times[i].best), figure((1000 * SECONDS) / times[i].best)),
    )
  }
}
