import { fail } from '../../base/errors.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { toAudioBuffer } from '../../interchange/web-audio.js'
import { untilAborted } from '../../checks/abort.js'

/** A blocked AudioContext waits for ever instead of failing. A wireless device can take a few seconds to wake. */
const START_MS = 5000

async function start(context: AudioContext, signal: AbortSignal | undefined): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined
  const timeout = new Promise((resolve) => (timer = setTimeout(resolve, START_MS)))
  await untilAborted(Promise.race([context.resume(), timeout]), signal).finally(() => clearTimeout(timer))
  if (context.state === 'running') return
  fail('IoError', 'the browser did not start the sound; call play() after a click or a key press, and check the device')
}

export async function playInBrowser(audio: AudioSamples, signal: AbortSignal | undefined): Promise<void> {
  if (typeof AudioContext === 'undefined') {
    fail('UnsupportedError', "there is no Web Audio here; call play() on a page's main thread")
  }
  const context = new AudioContext()
  try {
    const source = new AudioBufferSourceNode(context, { buffer: toAudioBuffer(audio, context) })
    await start(context, signal)
    const ended = new Promise((resolve) => source.addEventListener('ended', resolve))
    source.connect(context.destination)
    source.start()
    await untilAborted(ended, signal)
    // Wait for the buffered audio to reach the device before closing the context.
    const latency = context.baseLatency + (context.outputLatency || 0)
    await new Promise((resolve) => setTimeout(resolve, 1000 * latency))
  } finally {
    await context.close()
  }
}
