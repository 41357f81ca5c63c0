// Filters and compresses in an AudioWorklet, which has no atob, fetch, TextDecoder, timers or dynamic import.
import { AudioSamples, createProcessor } from 'audio-samples'

const { AudioWorkletProcessor, registerProcessor, sampleRate } = globalThis

registerProcessor(
  'chain',
  class extends AudioWorkletProcessor {
    #processor = createProcessor({ sampleRate, channels: 2, dtype: 'f32' }, (input) => input.highpass(80).compress())

    process([input], [output]) {
      if (input.length === 0) return true
      const result = this.#processor.push(AudioSamples.fromChannels(input, { sampleRate }))
      output.forEach((target, channel) => result?.copyInto(target, { channel }))
      return true
    }
  },
)
