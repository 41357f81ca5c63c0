// What the browser runs. The test calls these by name.
import { AudioSamples, encode, play, read } from 'audio-samples'
import { spectrogram } from 'audio-samples/plot'
import { runJobs, testAudio } from './jobs.mjs'
import workletUrl from './worklet.mjs?worker&url'

const bytesOf = async (path) => new Uint8Array(await (await fetch(path)).arrayBuffer())

globalThis.checks = {
  jobs: async () => runJobs({ wav: await bytesOf('take.wav'), opus: await bytesOf('take.opus') }),

  async audioBuffer() {
    const audio = testAudio().convert('f32')
    const context = new OfflineAudioContext(audio.channelCount, audio.frameCount, audio.sampleRate)
    const source = new AudioBufferSourceNode(context, { buffer: audio.toAudioBuffer(context) })
    source.connect(new GainNode(context, { gain: 0.5 })).connect(context.destination)
    source.start()
    const rendered = AudioSamples.fromAudioBuffer(await context.startRendering())
    const decoded = await context.decodeAudioData((await encode(audio, { format: 'wav' })).slice().buffer)
    return { rendered: rendered.equals(audio.scale(0.5)), decoded: AudioSamples.fromAudioBuffer(decoded).equals(audio) }
  },

  async worklet() {
    const audio = testAudio().convert('f32')
    const context = new OfflineAudioContext(audio.channelCount, audio.frameCount, audio.sampleRate)
    await context.audioWorklet.addModule(workletUrl)
    const node = new AudioWorkletNode(context, 'chain', { outputChannelCount: [2] })
    const failed = new Promise((_, reject) => (node.onprocessorerror = (event) => reject(new Error(event.message))))
    const source = new AudioBufferSourceNode(context, { buffer: audio.toAudioBuffer(context) })
    source.connect(node).connect(context.destination)
    source.start()
    const rendered = await Promise.race([context.startRendering(), failed])
    return AudioSamples.fromAudioBuffer(rendered).equals(audio.highpass(80).compress())
  },

  /** Plays a stream in parts, and gives the frames between the end of each and the start of the next. */
  async playStream() {
    const audio = testAudio().trim(0, 0.4)
    const parts = []
    const { start } = AudioBufferSourceNode.prototype
    AudioBufferSourceNode.prototype.start = function (when) {
      parts.push({ from: Math.round(when * this.context.sampleRate), length: this.buffer.length })
      start.call(this, when)
    }
    await play(audio.toStream().mapBlocks((block) => block, audio.frameCount / 2))
    AudioBufferSourceNode.prototype.start = start
    return parts.slice(1).map(({ from }, i) => from - parts[i].from - parts[i].length)
  },

  async worker() {
    const audio = await read(await fetch('take.wav'))
    const worker = new Worker(new URL('./worker.mjs', import.meta.url), { type: 'module' })
    const message = audio.toTransferable()
    worker.postMessage(message, message.buffers)
    const { data } = await new Promise((resolve, reject) => {
      worker.onmessage = resolve
      worker.onerror = (event) => reject(new Error(event.message))
    })
    worker.terminate()
    if (data.error) throw new Error(data.error)
    return {
      bytesLeft: message.buffers.map((buffer) => buffer.byteLength),
      same: AudioSamples.fromTransferable(data).equals(audio.resample(16_000)),
    }
  },

  async figure() {
    const figure = spectrogram(testAudio({ channels: 1 }), { title: 'Notes', width: 600 })
    await figure.show()
    const picture = await createImageBitmap(new Blob([await figure.toPng()]))
    return { shown: document.querySelector('svg').textContent, pngWidth: picture.width }
  },
}
