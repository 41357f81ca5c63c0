// The task that sections/dataset.mjs times: 80 Kaldi bands of each clip, at 16 kHz mono.
import { read } from '../dist/index.js'
import { defineTask } from '../dist/batch.js'

export default defineTask(async ({ path, save }) => {
  const clip = await read(path, { dtype: 'f32', channels: 1, sampleRate: 16_000 })
  await save('.npy', clip.kaldiFbank({ bands: 80 }).toNpy({ order: 'time' }))
})
