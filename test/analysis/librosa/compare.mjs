// Prints each analysis's largest error against librosa and SciPy, in f32, on synthetic music and on any files named.
// Usage, after a build and with librosa 0.11 installed: [PYTHON=python3] node test/analysis/librosa/compare.mjs [FILE…]
import { AudioSamples, read } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { MEASURES } from '../measures.mjs'
import { groove, melody } from '../signals.mjs'
import { calls } from './calls.mjs'

const audioOf = (levels, sampleRate) => AudioSamples.fromMono(Float32Array.from(levels), { sampleRate })
const clips = [
  audioOf(groove({ sampleRate: 22_050, seconds: 8, tempo: 132, tonic: 57.2 }), 22_050),
  audioOf(groove({ sampleRate: 44_100, seconds: 5.0001, tempo: 96, tonic: 50, mode: 'major', seed: 2 }), 44_100),
  audioOf(melody([57, 60, null, 64, 52, 69, null, 45], { sampleRate: 16_000 }), 16_000),
  audioOf(melody([null, 62.3, 55.3, 67.3], { sampleRate: 48_000, seed: 3 }), 48_000),
]
for (const path of process.argv.slice(2)) clips.push((await read(path, { dtype: 'f32' })).toMono())

const folder = mkdtempSync(join(tmpdir(), 'audio-samples-'))
try {
  clips.forEach((clip, i) => writeFileSync(join(folder, String(i)), clip.channelData(0)))
  const input = JSON.stringify([folder, clips.map((clip) => clip.sampleRate), calls.map((call) => call[3])])
  const script = fileURLToPath(new URL('evaluate.py', import.meta.url))
  execFileSync(process.env.PYTHON ?? 'python3', ['-W', 'ignore', script], {
    input,
    stdio: ['pipe', 'inherit', 'inherit'],
  })

  const table = {}
  calls.forEach(([name, measure, ours], row) => {
    const errors = clips.map((clip, i) => {
      const result = ours(clip)
      const theirs = new Float64Array(new Uint8Array(readFileSync(join(folder, `${i}-${row}`))).buffer)
      return MEASURES[measure](result.toArray?.() ?? result.channelData?.(0) ?? result, theirs)
    })
    table[name] = { measure, error: Number(Math.max(table[name]?.error ?? 0, ...errors).toPrecision(2)) }
  })
  console.table(table)
} finally {
  rmSync(folder, { recursive: true })
}
