// Input that lies, stalls or asks for too much must end quickly, in a typed error.
import { encode, encodeWav, info, open, read, silence, write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { resample } from '../../src/operations/conversion/resample.js'
import { expectFailure, expectRejection, randomAudio, temporaryFolder } from '../support/audio.js'
import { inputLike } from '../support/blocks.js'
import { reusingAllocator } from '../../src/base/uncleared.js'

const audio = randomAudio({ frames: 8000, channels: 2, dtype: 'i16', amplitude: 0.5 })

describe.each(['wav', 'aiff', 'flac', 'mp3', 'ogg'])('maxSamples in %s', (format) => {
  test('counts all channels, and allows exactly that many', async () => {
    const bytes = await encode(audio, { format })
    expect((await read(bytes, { maxSamples: 16_000 })).frameCount).toBe(8000)
    await expectRejection(read(bytes, { maxSamples: 15_999 }), 'LimitError', /maxSamples is 15999/)
    await expectRejection(
      open(bytes, { maxSamples: 15_999 }).then((stream) => stream.peak()),
      'LimitError',
    )
  })

  test('counts what resampling and added channels would make', async () => {
    const bytes = await encode(audio, { format })
    await expectRejection(read(bytes, { maxSamples: 16_000, sampleRate: 48_000 }), 'LimitError', /maxSamples/)
  })
})

test('maxSamples stops a file that claims one second and goes on', async () => {
  const bytes = await encode(silence({ duration: 600, sampleRate: 8000, dtype: 'i16' }), { format: 'flac' })
  new DataView(bytes.buffer).setUint32(22, 8000)
  await expectRejection(read(bytes, { maxSamples: 100_000, onWarning() {} }), 'LimitError', /maxSamples/)
})

test('maxSamples stops input that never ends', async () => {
  async function* endless() {
    for (;;) yield new Uint8Array(4096)
  }
  const raw = { format: 's16le', channels: 1, sampleRate: 8000 }
  await expectRejection(read(endless(), { raw, maxSamples: 100_000 }), 'LimitError', /maxSamples/)
})

test('a timer can abort work on bytes that never has to wait', async () => {
  const stream = await open(encodeWav(audio))
  const controller = new AbortController()
  setTimeout(() => controller.abort(), 1)
  await expectRejection(stream.padTo(200_000).lowpass(100).peak({ signal: controller.signal }), 'IoError', /aborted/)
})

test.runIf(process.platform === 'linux')(
  'calls aborted on a pipe with no other end leave no thread blocked',
  async () => {
    const folder = temporaryFolder()
    const calls = [read, info, (path, options) => write(path, audio, options)]
    // More calls than the thread pool has threads.
    for (const [i, call] of [...calls, ...calls].entries()) {
      const path = join(folder, `${i}.wav`)
      execFileSync('mkfifo', [path])
      await expectRejection(call(path, { signal: AbortSignal.timeout(20) }), 'IoError', /aborted/)
    }
    expect((await stat(folder)).isDirectory()).toBe(true)
  },
)

test("a stream's blocks stay small however far its rate is raised", () => {
  const slow = randomAudio({ frames: 100, sampleRate: 10 })
  const context = { allocate: reusingAllocator(), maxSamples: 50_000, findings: new Map() }
  const stage = resample(inputLike(slow), 48_000).start(context)
  const lengths = []
  for (let step = stage.next(); !step.done; step = stage.next({ planes: slow.toChannels(), last: true })) {
    if (typeof step.value !== 'number') lengths.push(step.value.planes[0].length)
  }
  expect(lengths.reduce((sum, length) => sum + length)).toBe(480_000)
  expect(Math.max(...lengths)).toBeLessThanOrEqual(100_000)
})

test('arguments that ask for days of work are refused at once', () => {
  const long = silence({ frames: 2 ** 24, sampleRate: 48_000, dtype: 'u8' }).padTo(400)
  const huge = { fftSize: 2 ** 24, hop: 1 }
  expectFailure(() => long.spectralCentroid(huge), 'LimitError', /hop/)
  expectFailure(() => long.rmsSeries(huge), 'LimitError', /hop/)
  expectFailure(() => long.psd({ segmentSize: 2 ** 23, overlap: 2 ** 23 - 1 }), 'LimitError')
  expectFailure(() => long.mapWindows(2 ** 23, 1, (part) => part), 'LimitError')
})

test('clamp holds a range to the audio, where it is otherwise an error', async () => {
  const bytes = encodeWav(audio)
  await expectRejection(read(bytes, { start: 0.5, end: 9 }), 'ParameterError', /past the end/)
  expect((await read(bytes, { start: 0.5, end: 9, clamp: true })).equals(audio.trim(0.5))).toBe(true)
  expect(audio.trim(-1, 0.5, { clamp: true }).equals(audio.trim(0, 0.5))).toBe(true)
  const unknown = audio.toStream().mapBlocks((block) => block)
  expect((await unknown.trim(0.5, 9, { clamp: true }).collect()).equals(audio.trim(0.5))).toBe(true)
  expectFailure(() => audio.trim(2, 3, { clamp: true }), 'ParameterError', /past the end/)
})
