// An AudioWorklet has the language and WebAssembly, and none of atob, TextDecoder, URL, timers or AbortSignal.
import { sine } from 'audio-samples'
import { buildSync } from 'esbuild'
import { runInNewContext } from 'node:vm'
import { expect, test } from 'vitest'

test('the built package loads and runs a processor with no globals but those of the language', () => {
  const contents = `import { createProcessor, sine } from 'audio-samples'
    const format = { sampleRate: 48000, channels: 1, dtype: 'f32' }
    const processor = createProcessor(format, (input) => input.highpass(80).compress())
    globalThis.rms = processor.push(sine({ ...format, frequency: 440, frames: 128 })).rms()`
  const options = { bundle: true, format: 'iife', platform: 'browser', write: false, logLevel: 'error' }
  const [{ text }] = buildSync({ stdin: { contents, resolveDir: process.cwd() }, ...options }).outputFiles
  const scope = {}
  runInNewContext(text, scope)
  expect(scope.rms).toBe(sine({ sampleRate: 48_000, frequency: 440, frames: 128 }).highpass(80).compress().rms())
})
