// Turns any audio file into Whisper's input features: a .npy file of 80 × 3000 for each 30 s.
// Usage: node examples/whisper-features.mjs speech.mp3 features
import { read } from 'audio-samples'
import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'

const [input, folder] = process.argv.slice(2)
if (!folder) {
  console.error('usage: node examples/whisper-features.mjs INPUT FOLDER')
  process.exit(2)
}

const speech = (await read(input, { dtype: 'f32' })).toMono().resample(16_000)
await mkdir(folder, { recursive: true })

for (const [index, part] of speech.split(30).entries()) {
  // The models take exactly 30 s, so the last part is padded with silence.
  const features = part.fitFrames(480_000).whisperLogMel()
  const path = join(folder, `part-${index}.npy`)
  await writeFile(path, features.toNpy())
  console.log(`${path}: ${features}`)
}
