import { encodeWav, open, read, write } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { pathToFileURL } from 'node:url'
import { inspect } from 'node:util'
import { describe, expect, test } from 'vitest'
import { expectFailure, expectRejection, randomAudio, temporaryFolder } from '../support/audio.js'

const audio = randomAudio({ frames: 400_000, channels: 2, dtype: 'i16', amplitude: 0.5 })
const bytes = encodeWav(audio)

async function savedCopy() {
  const folder = temporaryFolder()
  await write(join(folder, 'take.wav'), audio)
  return { folder, path: join(folder, 'take.wav') }
}

/** A web stream of the file that notes being cancelled, and never delivers the bytes from `stallAt` on. */
function watchedSource(stallAt = Infinity) {
  const seen = { cancelled: false }
  let at = 0
  const pull = (controller) =>
    at >= stallAt
      ? new Promise(() => {})
      : at >= bytes.length
        ? controller.close()
        : controller.enqueue(bytes.slice(at, (at += 50_000)))
  return { seen, source: new ReadableStream({ pull, cancel: () => void (seen.cancelled = true) }) }
}

function failing() {
  throw new Error('mine')
}

const ENDINGS = {
  'an early break': async (stream) => {
    for await (const block of stream.resample(4000).blocks(10)) if (block.frameCount === 10) break
  },
  'a trim': (stream) => stream.trim(0, 1).stats(),
  'an error': (stream) =>
    expectRejection(stream.mapBlocks(failing).collect(), 'ParameterError', /^collect: step threw: mine/),
  'an error before its turn': async (stream) =>
    expectRejection((await open(bytes)).mapBlocks(failing).concat(stream).stats(), 'ParameterError'),
  'a shorter partner': (stream) => stream.mix(audio.slice(0, 9), { length: 'shortest' }).stats(),
  'an abort': (stream) => {
    const controller = new AbortController()
    return expectRejection(
      stream.stats({ signal: controller.signal, onProgress: () => controller.abort() }),
      'IoError',
      /aborted/,
    )
  },
  'a folder that is missing': (stream) =>
    expectRejection(stream.write(join(temporaryFolder(), 'no', 'out.wav')), 'IoError'),
  'close()': (stream) => stream.close(),
}

describe.each(Object.entries(ENDINGS))('after %s', (_, end) => {
  test('a byte stream is cancelled', async () => {
    const { seen, source } = watchedSource()
    await end(await open(source))
    expect(seen.cancelled).toBe(true)
  })

  test.runIf(existsSync('/proc/self/fd'))('no file is open', async () => {
    const { path } = await savedCopy()
    await end(await open(path))
    const links = readdirSync('/proc/self/fd')
      .map((fd) => `/proc/self/fd/${fd}`)
      .filter(existsSync)
    expect(links.map((link) => readlinkSync(link))).not.toContain(path)
  })
})

test('every kind of source gives the same audio', async () => {
  const { path } = await savedCopy()
  const sources = [
    path,
    pathToFileURL(path),
    bytes,
    new Blob([bytes]),
    new Response(bytes),
    watchedSource().source,
    Readable.from([bytes]),
  ]
  for (const source of sources) expect((await (await open(source)).collect()).equals(audio)).toBe(true)
})

test('read options convert and cut as they do in read', async () => {
  const options = { dtype: 'f32', channels: 1, sampleRate: 3000, start: 1, end: 20 }
  const stream = await open(bytes, options)
  expect(inspect(stream)).toBe('AudioStream(f32, mono, 3000 Hz, 19 s)')
  expect((await stream.collect()).equals(await read(bytes, options))).toBe(true)
})

test('what needs a second pass or the whole clip is unsupported, and says what to do', async () => {
  const once = await open(new Response(bytes))
  expectFailure(() => once.normalize(), 'UnsupportedError', /^normalize: .*collect/)
  expectFailure(() => once.normalizeLoudness(-23), 'UnsupportedError', /collect/)
  await expectRejection(once.write('out.wav', { dtpye: 'i16' }), 'ParameterError', /dtpye/)
  expect((await once.stats()).peak).toBe(audio.peak())
  await expectRejection(once.stats(), 'UnsupportedError', /only once/)
  const again = await open(bytes)
  expectFailure(() => again.normalize({ method: 'median' }), 'UnsupportedError', /collect/)
  expectFailure(() => again.lowpass(100, { zeroPhase: true }), 'UnsupportedError', /collect/)
})

test('wrong arguments fail at the call, and wrong lengths as soon as they are known', async () => {
  const known = await open(bytes)
  expectFailure(() => known.gain(NaN), 'ParameterError', /^gain: /)
  expectFailure(() => known.fadeIn(1, 'cosine'), 'ParameterError')
  expectFailure(() => known.blocks(0), 'ParameterError')
  expectFailure(() => known.mix(audio.convert('f32')), 'MismatchError', /convert/)
  expect(A.Stream.gain(1)(audio).left.message).toMatch(/AudioStream/)
  const mistakes = [
    [(stream) => stream.trim(1, 51), 'ParameterError'],
    [(stream) => stream.trim(50), 'ParameterError'],
    [(stream) => stream.mix(audio.slice(1)), 'MismatchError'],
    [(stream) => stream.concat(audio.slice(0, 9), { crossfade: 1 }), 'ParameterError'],
  ]
  for (const [mistake, tag] of mistakes) {
    expectFailure(() => mistake(known), tag)
    await expectRejection(mistake(known.mapBlocks((block) => block)).stats(), tag)
  }
  await expectRejection(known.mapBlocks((block) => block.toMono()).stats(), 'MismatchError', /step's result/)
})

test('a step that changes what it must keep is sent to the same call on the stream', async () => {
  const stream = await open(bytes)
  const expectFix = (step, fix) => expectRejection(stream.mapBlocks(step).stats(), 'MismatchError', fix)
  await expectFix((block) => block.resample(16_000), /call resample\(16000\) on the stream/)
  await expectFix((block) => block.convert('f32'), /call convert\('f32'\) on the stream/)
  await expectFix((block) => block.toMono(), /call toChannelCount\(1\) on the stream/)
})

test('progress rises over both passes and ends at 1', async () => {
  const reports = []
  await (
    await open(bytes)
  )
    .normalize()
    .normalize()
    .stats({ onProgress: (progress) => reports.push(progress) })
  const fractions = reports.map(({ fraction }) => fraction)
  expect(fractions.every((fraction, i) => i === 0 || fraction > fractions[i - 1])).toBe(true)
  expect(reports.at(-1)).toEqual({ frames: 3 * audio.frameCount, fraction: 1 })
})

test('an abort ends a run that waits on a stalled source', async () => {
  const { seen, source } = watchedSource(800_000)
  const warnings = []
  const stream = await open(source, { onWarning: (message) => warnings.push(message) })
  const error = await expectRejection(stream.stats({ signal: AbortSignal.timeout(50) }), 'IoError')
  await new Promise((resolve) => setTimeout(resolve))
  expect([error.cause.name, seen.cancelled, warnings]).toEqual(['TimeoutError', true, []])
})

test('a stream may replace its own file, and a failed run leaves that file whole', async () => {
  const { folder, path } = await savedCopy()
  const stream = await open(path)
  const controller = new AbortController()
  const onProgress = ({ fraction }) => fraction > 0.5 && controller.abort()
  await expectRejection(stream.gain(-1).write(path, { signal: controller.signal, onProgress }), 'IoError')
  await expectRejection(stream.gain(20).write(path, { onClip: 'error' }), 'InvariantError')
  expect([readdirSync(folder), Buffer.compare(readFileSync(path), bytes)]).toEqual([['take.wav'], 0])

  await stream.normalize().trim(1).write(path)
  expect((await read(path)).equals(audio.normalize().trim(1))).toBe(true)
  await expectRejection(stream.stats(), 'MismatchError', /open\(\) again/)
})

test('a repair is reported once, however many passes', async () => {
  const warnings = []
  const stream = await open(bytes.subarray(0, 1001), { onWarning: (message) => warnings.push(message) })
  await stream.normalize().stats()
  const once = []
  await read(bytes.subarray(0, 1001), { onWarning: (message) => once.push(message) })
  expect(once).not.toEqual([])
  expect(warnings).toEqual(once)
})
