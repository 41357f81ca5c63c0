import { figure, race, table, testSignal, timer } from '../measure.mjs'

export async function run({ wanted }) {
  const audio = testSignal(60).toMono().resample(22_050)
  const power = audio.spectrogram()
  const mel = audio.melSpectrogram()
  const levels = audio.rmsSeries({ windowSize: 64, hop: 16 })
  const jobs = {
    'toAudio, linear': () => power.toAudio({ seed: 1 }).peak(),
    'toAudio, mel': () => mel.toAudio({ seed: 1 }).peak(),
    'fft and inverse': () => audio.fft().inverse().peak(),
    pcen: () => mel.pcen().row(0).max(),
    standardize: () => mel.standardize().row(0).max(),
    'overTime, median': () => power.overTime('median').peakFrequency(),
    'peaks, a value per 16 frames': () => levels.peaks({ prominence: 0.01, distance: 0.05 }).length,
  }
  const row = table('Results of 60 s of mono at 22.05 kHz', { Job: 28, ms: 8 })
  for (const [name, job] of Object.entries(jobs).filter(([name]) => wanted(name))) {
    const [{ median }] = await race([timer(job)])
    row(name, figure(median))
  }
}
