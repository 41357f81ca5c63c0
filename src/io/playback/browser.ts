import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { fail } from '../../base/errors.js'
import { sleep, untilAborted } from '../../checks/abort.js'
import { toAudioBuffer } from '../../interchange/web-audio.js'

/** A blocked AudioContext waits for ever instead of failing. A wireless device can take a few seconds to wake. */
const START_MS = 5000
const LEAD_SECONDS = 0.1
/** A tab in the background may run its timers only once a second. */
const QUEUED_SECONDS = 2

async function start(context: AudioContext, signal: AbortSignal | undefined): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined
  const timeout = new Promise((resolve) => (timer = setTimeout(resolve, START_MS)))
  await untilAborted(Promise.race([context.resume(), timeout]), signal).finally(() => clearTimeout(timer))
  if (context.state === 'running') return
  fail('IoError', 'the browser did not start the sound; call play() after a click or a key press, and check the device')
}

/** A stream's context has the stream's rate, since parts that the browser resampled one by one would click. */
function createContext(sampleRate: number | undefined): AudioContext {
  if (typeof AudioContext === 'undefined') {
    fail('UnsupportedError', "there is no Web Audio here; call play() on a page's main thread")
  }
  try {
    return new AudioContext(sampleRate === undefined ? {} : { sampleRate })
  } catch (cause) {
    return fail('UnsupportedError', `the browser cannot play at ${sampleRate} Hz; call resample() first`, cause)
  }
}

/** Plays the parts end to end, and takes the next only when it will soon be needed. */
export async function playInBrowser(
  parts: AsyncIterable<AudioSamples> | Iterable<AudioSamples>,
  signal: AbortSignal | undefined,
  sampleRate?: number,
): Promise<void> {
  const context = createContext(sampleRate)
  let ended: Promise<unknown> | undefined
  let end = 0
  try {
    for await (const part of parts) {
      const source = new AudioBufferSourceNode(context, { buffer: toAudioBuffer(part, context) })
      if (!ended) await start(context, signal)
      // At first, and after live input has stalled, start a little ahead so that the next part is in time.
      if (end < context.currentTime + 0.01)
        end = Math.ceil((context.currentTime + LEAD_SECONDS) * context.sampleRate) / context.sampleRate
      const begin = end
      ended = new Promise((resolve) => source.addEventListener('ended', resolve))
      source.connect(context.destination)
      source.start(begin)
      end += part.duration
      const wait = begin - context.currentTime - QUEUED_SECONDS
      if (wait > 0) await untilAborted(sleep(1000 * wait), signal)
    }
    if (ended) await untilAborted(ended, signal)
    // Wait for the buffered audio to reach the device before closing the context.
    await sleep(1000 * (context.baseLatency + (context.outputLatency || 0)))
  } finally {
    await context.close()
  }
}
