// Resamples in a browser's worker, by way of FLAC, so that a part that loads on first use loads there too.
import { AudioSamples, encode, read } from 'audio-samples'

self.onmessage = async ({ data }) => {
  try {
    const flac = await encode(AudioSamples.fromTransferable(data), { format: 'flac' })
    const reply = (await read(flac)).resample(16_000).toTransferable()
    self.postMessage(reply, reply.buffers)
  } catch (error) {
    self.postMessage({ error: String(error) })
  }
}
