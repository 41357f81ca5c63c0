// Prints the table of docs/detectors.md, from what fit.py and held_out.py wrote.
// Usage: node score.mjs WORK
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { loadVoiceSource } from './source.mjs'

const source = await loadVoiceSource('background-grader', 'network', 'segments', 'voice-grader')
const work = (name) => readFileSync(join(process.argv[2], name))
const SIGNAL = { dtype: 'f32', sampleRate: 16_000 }
const DEFAULT_RULES = { hangover: 3, minSpeech: 10, minSilence: 20, maxWait: Infinity }
const weightsWithout = [0, 1, 2].map((fold) => source.unpackWeights(JSON.parse(work(`without-${fold}.json`))))
const GRADERS = {
  voice: (take, fold) => source.voiceGrader(SIGNAL, take, weightsWithout[fold]),
  combined: (take) => source.backgroundGrader(SIGNAL, 'combined', 'exact', take),
}

const all = new Float32Array(work('held-out.f32').buffer)
const table = {}
for (const [method, graderOf] of Object.entries(GRADERS)) {
  const tallies = {}
  let at = 0
  for (const { name, fold, frames, labels } of JSON.parse(work('held-out.json'))) {
    const said = new Uint8Array(labels.length)
    const segmenter = new source.Segmenter(DEFAULT_RULES, ({ start, end }) => said.fill(1, start, end))
    const grader = graderOf((grade) => segmenter.push(grade), fold)
    grader.push([all.subarray(at, (at += frames))])
    grader.finish()
    segmenter.finish()
    const { windows, called } = (tallies[name] ??= { windows: [0, 0], called: [0, 0] })
    said.forEach((isSpeech, i) => {
      windows[labels[i]]++
      called[labels[i]] += isSpeech
    })
  }
  for (const [name, { windows, called }] of Object.entries(tallies)) {
    const [falseAlarms, found] = called.map((count, truth) => count / windows[truth])
    const row = (table[name] ??= { seconds: Math.round((windows[0] + windows[1]) / 100) })
    row[`${method}: false alarms`] = +falseAlarms.toFixed(3)
    if (windows[1] > 0) row[`${method}: balanced`] = +((found + 1 - falseAlarms) / 2).toFixed(3)
  }
}
console.table(table)
