// Turns a file of f32 scenes of equal length into one of f32 feature rows. fit.py runs it.
// Usage: node features.mjs SCENES ROWS SAMPLE_RATE FRAMES_PER_SCENE
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs'
import { loadVoiceSource } from './source.mjs'

const { voiceFeatures } = await loadVoiceSource('features')
const [input, output] = process.argv.slice(2)
const [sampleRate, frames] = process.argv.slice(4).map(Number)
const levels = new Float32Array(readFileSync(input).buffer)
writeFileSync(output, '')
for (let start = 0; start < levels.length; start += frames) {
  const rows = []
  const features = voiceFeatures('f32', sampleRate, (row) => rows.push(new Uint8Array(row.slice().buffer)))
  features.push([levels.subarray(start, start + frames)])
  features.finish()
  appendFileSync(output, Buffer.concat(rows))
}
