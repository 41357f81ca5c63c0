// A page reads its own recordings, and AAC through WebCodecs. The optional AAC package is absent, as bundlers must allow.
import { AudioSamples, write } from 'audio-samples'
import { build } from 'esbuild'
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import * as S from '../formats/codecs/support.js'
import * as M from '../formats/media/support.js'
import { serve } from './runtimes/project.js'
import { launchChromium, openPage, outsideTools } from './tools.js'
import { copyWithAacPackage } from './tools/aac-copy.mjs'

const MAIN = "import { info, open, read } from 'audio-samples'\nwindow.library = { info, open, read }"

function createApp(packageFolder) {
  const folder = mkdtempSync(join(tmpdir(), 'audio-samples-'))
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(resolve(packageFolder), join(folder, 'node_modules', 'audio-samples'))
  writeFileSync(
    join(folder, 'index.html'),
    '<link rel="icon" href="data:,"><script type="module" src="main.js"></script>',
  )
  writeFileSync(join(folder, 'main.js'), MAIN)
  return folder
}

async function buildWithVite(folder) {
  const { status, stderr } = spawnSync((await outsideTools()).vite, ['build'], { cwd: folder, encoding: 'utf8' })
  expect(status, stderr).toBe(0)
}

let app, browser, served, page, errors
const at = (name) => join(app, name)
beforeAll(async () => {
  app = createApp('.')
  await buildWithVite(app)
  served = await serve(at('dist'))
  browser = await launchChromium(['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'])
  ;({ page, errors } = await openPage(browser))
  await page.goto(`${served.origin}/index.html`)
})
afterAll(async () => {
  await browser?.close()
  served?.server.close()
  rmSync(app, { recursive: true })
  expect(errors).toEqual([])
})

const ffmpeg = (line) =>
  execFileSync('ffmpeg', ['-v', 'fatal', '-y', ...line.split(' ')], { cwd: app, maxBuffer: 1 << 28 })
const audioOf = (bytes, { channelCount, sampleRate }) =>
  AudioSamples.fromBytes(bytes, { format: 'f32le', channels: channelCount, sampleRate })
const byFfmpeg = (name, shape) => audioOf(ffmpeg(`-i ${name} -vn -f f32le -`), shape)

/** Gives the audio, or the error's tag and message. */
async function readInPage(bytes, options = { strict: true }, target = page) {
  async function job([text, given]) {
    const warnings = []
    try {
      // A stream, so that an index at the end is found without a temporary file.
      const stream = new Blob([Uint8Array.fromBase64(text)]).stream()
      const audio = await window.library.read(stream, { ...given, onWarning: (warning) => warnings.push(warning) })
      const { channelCount, sampleRate, layout } = audio
      return { text: audio.convert('f32').toBytes().toBase64(), channelCount, sampleRate, layout, warnings }
    } catch (error) {
      return { error: `${error._tag}: ${error.message}` }
    }
  }
  const { text, ...rest } = await target.evaluate(job, [Buffer.from(bytes).toString('base64'), options])
  return text === undefined ? rest : { ...rest, audio: audioOf(Buffer.from(text, 'base64'), rest) }
}

/** Runs in the page. Reads the recording as it is made, and then from its Blob. */
async function record([mimeType, timeslice]) {
  const { info, open, read } = window.library
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false }
  const microphone = await navigator.mediaDevices.getUserMedia({
    audio,
    video: mimeType.startsWith('video') && { width: 64, height: 64 },
  })
  const recorder = new MediaRecorder(microphone, { mimeType })
  const pieces = []
  const arriving = new ReadableStream({
    start(controller) {
      recorder.ondataavailable = ({ data }) => (pieces.push(data), controller.enqueue(data))
      recorder.onstop = () => controller.close()
    },
  }).pipeThrough(new TransformStream({ transform: async (blob, controller) => controller.enqueue(await blob.bytes()) }))
  recorder.onstart = () => setTimeout(() => recorder.stop(), 2500)
  recorder.start(timeslice)
  const live = await (await open(arriving, { live: true, strict: true })).collect()
  for (const track of microphone.getTracks()) track.stop()
  const blob = new Blob(pieces)
  const whole = await read(blob, { strict: true })
  const [file, samples] = [await blob.bytes(), whole.convert('f32').toBytes()].map((bytes) => bytes.toBase64())
  return { file, samples, described: await info(blob), isLiveEqual: live.equals(whole) }
}

test.each([
  ['audio/webm;codecs=opus', 100, 'webm', 'opus'],
  ['audio/webm;codecs=opus', undefined, 'webm', 'opus'],
  ['audio/webm;codecs=pcm', 100, expect.stringMatching(/webm|matroska/), 'float'],
  ['video/webm;codecs=vp8,opus', 100, 'webm', 'opus'],
  ['audio/mp4;codecs=opus', 100, 'mp4', 'opus'],
])(
  "a recording as %s in pieces of %s ms is read live and from its Blob, with ffmpeg's samples",
  async (type, timeslice, format, encoding) => {
    const { file, samples, described, isLiveEqual } = await page.evaluate(record, [type, timeslice])
    writeFileSync(at('recording'), Buffer.from(file, 'base64'))
    const [got, wanted] = [audioOf(Buffer.from(samples, 'base64'), described), byFfmpeg('recording', described)]
    expect(described).toMatchObject({ format, encoding, frameCount: wanted.frameCount, readable: true, warnings: [] })
    expect([isLiveEqual, got.duration > 1, got.peak() > 0.1]).toEqual([true, true, true])
    expect(S.closenessDb(got, wanted)).toBeGreaterThan(60)
  },
)

async function make(line, shape = {}) {
  const source = S.sweeps({ frames: 30_001, channels: 2, sampleRate: 44_100, ...shape }).convert('i16')
  await write(at('in.wav'), source)
  ffmpeg(`-i in.wav ${line}`)
  return { source, bytes: readFileSync(at(line.split(' ').at(-1))) }
}

test.each([
  [{}],
  [{ channels: 1, sampleRate: 16_000 }],
  [{ channels: 4, layout: 'quad' }],
  [{ channels: 6, layout: '5.1' }],
  [{ channels: 8, layout: '7.1' }],
])("AAC of %j is decoded by WebCodecs at its exact length, with ffmpeg's samples", async (shape) => {
  const { source, bytes } = await make('-aac_pns 0 out.m4a', shape)
  const { audio, layout, error } = await readInPage(bytes)
  expect([error, layout?.speakers]).toEqual([undefined, source.layout.speakers])
  expect(S.closenessDb(audio, byFfmpeg('out.m4a', source).trim(0, source.duration))).toBeGreaterThan(100)
})

test('a range of long AAC has the very samples of a whole read', async () => {
  ffmpeg('-f lavfi -i anoisesrc=d=25:a=0.2:seed=1 -b:a 32k noise.m4a')
  const bytes = readFileSync(at('noise.m4a'))
  const { audio: whole } = await readInPage(bytes)
  expect(whole.frameCount).toBe(25 * 48_000)
  for (const start of [10.5, 23]) {
    expect((await readInPage(bytes, { start, end: start + 1 })).audio.equals(whole.trim(start, start + 1))).toBe(true)
  }
})

test.each([2, 1])("HE-AAC of %i channels has ffmpeg's rate and samples", async (channels) => {
  const packets = M.adtsPackets((await make('-aac_pns 0 core.aac', { sampleRate: 22_050, channels })).bytes)
  writeFileSync(at('he.aac'), S.join(...packets.map((packet) => M.adts(M.withSbr(packet), { rateIndex: 7, channels }))))
  const { audio, error } = await readInPage(readFileSync(at('he.aac')))
  expect(error).toBeUndefined()
  expect(S.closenessDb(audio, byFfmpeg('he.aac', { channelCount: 2, sampleRate: 44_100 }))).toBeGreaterThan(70)
})

test('a packet that WebCodecs refuses becomes silence, and the rest stays on time', async () => {
  const { source, bytes } = await make('-aac_pns 0 out.aac')
  const packets = M.adtsPackets(bytes).with(10, Array(40).fill(0x3f))
  const { audio, warnings } = await readInPage(
    S.join(...packets.map((packet) => M.adts(packet, { rateIndex: 4, channels: 2 }))),
    {},
  )
  expect(warnings).toEqual([expect.stringContaining('1024 frames of silence')])
  const wanted = byFfmpeg('out.aac', source)
  for (const range of [[0.03, 0.2], [0.3]])
    expect(S.closenessDb(audio.trim(...range), wanted.trim(...range))).toBeGreaterThan(100)
})

test('no error advises ffmpeg, and the option does no harm', async () => {
  const errorOf = async (line) => (await readInPage((await make(line)).bytes, { ffmpeg: true })).error
  const found = []
  for (const line of ['-c:a alac out.m4a', '-c:a ac3 out.mka', 'out.wma', '-ar 16000 out.spx', '-f s16le out.raw'])
    found.push(await errorOf(line))
  expect(found.map((error) => error.split(':')[0])).toEqual([...Array(4).fill('UnsupportedError'), 'FormatError'])
  expect(found[0]).toMatch(/@audio\/decode-aac/)
  expect(found.join()).not.toMatch(/ffmpeg/)
  expect(await errorOf('out.webm')).toBeUndefined()
})

test('a page whose project has installed the AAC package reads ALAC', async () => {
  const copy = copyWithAacPackage()
  const other = createApp(copy)
  await buildWithVite(other)
  const { server, origin } = await serve(join(other, 'dist'))
  onTestFinished(() => {
    server.close()
    for (const folder of [copy, other]) rmSync(folder, { recursive: true })
  })
  const opened = await openPage(browser)
  await opened.page.goto(`${origin}/index.html`)
  const { source, bytes } = await make('-c:a alac out.m4a')
  expect(S.closenessDb((await readInPage(bytes, {}, opened.page)).audio, source)).toBe(Infinity)
})

test('esbuild and webpack build without the AAC package', async () => {
  const bundled = await build({
    entryPoints: [at('main.js')],
    bundle: true,
    format: 'esm',
    write: false,
    logLevel: 'silent',
  })
  expect([bundled.errors, bundled.warnings]).toEqual([[], []])
  const webpack = promisify(createRequire(resolve('test/outside/tools/package.json'))('webpack'))
  const { compilation } = await webpack({ mode: 'none', entry: at('main.js'), output: { path: at('webpack') } })
  expect(compilation.errors.map(String)).toEqual([])
  expect(compilation.warnings.map(String).filter((warning) => !warning.includes('@audio/decode-aac'))).toEqual([])
})
