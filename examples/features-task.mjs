// A task for data sets: Kaldi features of each clip, as it is and with a seeded augmentation.
//   audio-samples batch examples/features-task.mjs corpus -d features
import { read } from 'audio-samples'
import { defineTask } from 'audio-samples/batch'

const featuresOf = (clip) => clip.kaldiFbank({ bands: 80 }).toNpy({ order: 'time' })

export default defineTask(async ({ path, seed, signal, save }) => {
  const clip = await read(path, { dtype: 'f32', channels: 1, sampleRate: 16_000, signal })
  await save('.npy', featuresOf(clip))

  // The seed comes from the file's name, so every run on every machine gives the same copies.
  for (const [copy, snrDb] of [20, 10].entries()) {
    const noisy = clip.addNoise({ snrDb, seed: seed + copy }).randomGain({ minDb: -6, maxDb: 6, seed: seed + copy })
    await save(`.snr${snrDb}.npy`, featuresOf(noisy))
  }
  return { duration: clip.duration }
})
