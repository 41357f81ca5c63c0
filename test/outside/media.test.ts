// WebM, Matroska, MP4 and ADTS as ffmpeg writes them, read by the built package with @audio/decode-aac beside it.
import { AudioSamples, write } from 'audio-samples'
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import * as S from '../formats/codecs/support.js'
import * as M from '../formats/media/support.js'
import { fuzz, FUZZ_TIMEOUT } from '../support/fuzz.js'
import { outsideTools } from './tools.js'
import { copyWithAacPackage } from './tools/aac-copy.mjs'

let copy, library
const at = (name) => join(copy, 'files', name)
beforeAll(async () => {
  await outsideTools()
  copy = copyWithAacPackage()
  mkdirSync(at('.'))
  library = await import(join(copy, 'dist', 'index.js'))
})
afterAll(() => rmSync(copy, { recursive: true }))

const ffmpeg = (line) =>
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...line.split(' ')], { cwd: at('.'), maxBuffer: 1 << 28 })
const VIDEO = '-f lavfi -i testsrc=d=1.2:s=32x32'
const FRAGMENTS = '-frag_duration 300000 -movflags'

/** `line` ends with the name of the file. */
async function make(line, shape = {}) {
  const { sampleRate = 48_000, frames = Math.round(1.2345 * sampleRate) } = shape
  const source = S.sweeps({ channels: 2, ...shape, sampleRate, frames }).convert(shape.dtype ?? 'i16')
  await write(at('in.wav'), source)
  ffmpeg(`-i in.wav ${line}`)
  return { source, path: at(line.split(' ').at(-1)) }
}

function byFfmpeg(path, { channelCount, sampleRate }) {
  return AudioSamples.fromBytes(ffmpeg(`-i ${path} -vn -f f64le -`), {
    format: 'f64le',
    channels: channelCount,
    sampleRate,
  })
}

/** Reads strictly, and checks that info, a pipe and a range agree with that. */
async function readEveryWay(path) {
  const audio = await library.read(path, { strict: true })
  const { frameCount, sampleRate, dtype, layout } = audio
  const { encoding, ...described } = await library.info(path)
  expect(described).toMatchObject({ frameCount, sampleRate, dtype, layout, readable: true, warnings: [] })
  expect((await library.read(S.inPieces(readFileSync(path), 999), { strict: true })).equals(audio)).toBe(true)
  const [start, end] = [audio.duration - 0.3, audio.duration - 0.1]
  const [part, wanted] = [await library.read(path, { start, end }), audio.trim(start, end)]
  // Opus alone may be a rounding error off.
  expect(part.equals(wanted) || (encoding === 'opus' && S.closenessDb(part, wanted) > 100)).toBe(true)
  return audio
}

test.each([
  ['-c:a flac out.mka'],
  ['-c:a flac -strict -2 out.mp4', { dtype: 'i24', sampleRate: 96_000 }],
  ['-c:a flac out.mka', { channels: 6, layout: '5.1' }],
  ['-c:a alac out.mka'],
  ['-c:a alac out.mov', { channels: 1 }],
  ['-c:a alac out.m4a', { channels: 3, layout: '3.0' }],
  ['-c:a alac out.m4a', { channels: 6, layout: '5.1', dtype: 'i24' }],
  ['-c:a alac out.m4a', { channels: 8, layout: 'FL FR FC LFE BL BR FLC FRC'.split(' ') }],
  ['-c:a pcm_u8 out.mka', { dtype: 'u8' }],
  ['-c:a pcm_s16be out.mka'],
  ['-c:a pcm_f32le out.mka', { dtype: 'f32' }],
  ['-c:a pcm_s24le out.mov', { dtype: 'i24' }],
  ['-c:a pcm_f64be out.mov', { dtype: 'f64' }],
  ['-c:a pcm_s24le out.mov', { dtype: 'i24', sampleRate: 96_000, channels: 6, layout: '5.1' }],
  [`${VIDEO} -c:a pcm_s16be out.mov`],
  [`-c:a pcm_s16le ${FRAGMENTS} empty_moov out.mov`],
])('%s %j comes back bit for bit', async (line, shape = {}) => {
  const { source, path } = await make(line, shape)
  const audio = await readEveryWay(path)
  expect([audio.dtype, audio.layout.speakers]).toEqual([source.dtype, source.layout.speakers])
  expect(S.closenessDb(audio, source)).toBe(Infinity)
})

// Decoders differ in the noise that AAC asks for, so it is turned off for the comparison.
const AAC = '-c:a aac -aac_pns 0'

/** Over the length that both have. */
function expectAsFfmpeg(audio, path) {
  const wanted = byFfmpeg(path, audio)
  const end = Math.min(audio.duration, wanted.duration)
  const [got, theirs] = [audio, wanted].map((each) => each.trim(0, end).convert('f64').toChannels())
  // 70 dB in each channel. It is not a ratio, since a low-frequency channel may be silent.
  for (const [channel, plane] of theirs.entries()) {
    const error = plane.reduce((sum, x, i) => sum + (x - got[channel][i]) ** 2, 0)
    expect(error).toBeLessThanOrEqual(1e-7 * plane.reduce((sum, x) => sum + x * x, 0))
  }
  return wanted
}

test.each([
  ['-c:a libopus out.webm'],
  ['-c:a libopus -live 1 -frame_duration 2.5 out.webm'],
  [`${VIDEO} -c:v libvpx -c:a libopus out.webm`],
  ['-c:a libopus out.mp4'],
  [`-c:a libopus ${FRAGMENTS} empty_moov+default_base_moof out.mp4`],
  ['-c:a libopus out.mp4', { channels: 6, layout: '5.1' }],
  ['-c:a libvorbis out.mp4'],
  ['-c:a libmp3lame out.mov', { sampleRate: 16_000, channels: 1 }],
  [`${AAC} out.m4a`, { sampleRate: 44_100 }],
  [`${AAC} out.3gp`, { sampleRate: 8000, channels: 1 }],
  [`${AAC} out.mov`, { sampleRate: 96_000 }],
  [`${AAC} -profile:a aac_main out.m4a`],
  [`${VIDEO} ${AAC} -movflags faststart out.mp4`],
  [`${AAC} out.m4a`, { channels: 3, layout: '3.0' }],
  [`${AAC} out.m4a`, { channels: 4, layout: '3.1' }],
  [`${AAC} out.m4a`, { channels: 4, layout: 'quad' }],
  [`${AAC} out.m4a`, { channels: 6, layout: '5.1' }],
  [`${AAC} out.m4a`, { channels: 8, layout: '7.1' }],
])("%s %j has the source's length and speakers, and ffmpeg's samples", async (line, shape = {}) => {
  const { source, path } = await make(line, shape)
  const audio = await readEveryWay(path)
  expect([audio.frameCount, audio.sampleRate, audio.layout.speakers]).toEqual([
    source.frameCount,
    source.sampleRate,
    source.layout.speakers,
  ])
  expectAsFfmpeg(audio, path)
})

test.each([
  ['-c:a libvorbis out.webm', { channels: 6, layout: '5.1' }],
  ['-c:a libmp3lame out.mka'],
  ['-c:a mp2 out.mka'],
  ['-c:a pcm_alaw out.mka'],
  [`${VIDEO} ${AAC} out.mkv`],
  [`${AAC} out.aac`, { sampleRate: 22_050, channels: 1 }],
  [`${AAC} out.aac`, { channels: 4, layout: 'quad' }],
  [`${VIDEO} ${AAC} ${FRAGMENTS} frag_keyframe out.mp4`],
  [`${VIDEO} ${AAC} ${FRAGMENTS} empty_moov+separate_moof+omit_tfhd_offset out.mp4`],
  [`-f lavfi -i testsrc=d=2:s=32x32:r=4 ${AAC} ${FRAGMENTS} empty_moov out.mp4`],
  [`${VIDEO} ${AAC} ${FRAGMENTS} dash out.mp4`],
])("%s %j states no exact length, and has ffmpeg's", async (line, shape = {}) => {
  const { path } = await make(line, shape)
  const audio = await readEveryWay(path)
  expect(audio.frameCount).toBe(expectAsFfmpeg(audio, path).frameCount)
})

test('Opus that was made from 16 kHz is on time, though ffmpeg states a third of its delay', async () => {
  const { source, path } = await make('-c:a libopus out.webm', { sampleRate: 16_000 })
  expect(S.closenessDb(await readEveryWay(path), source.resample(48_000))).toBeGreaterThan(20)
})

test.each(['aac cut.m4a', 'libopus cut.mp4', 'libmp3lame cut.mp4', 'alac cut.m4a'])(
  'a cut of %s without recoding begins at the time that was asked for',
  async (text) => {
    const [codec, name] = text.split(' ')
    const { source } = await make(`-c:a ${codec} whole.mp4`)
    ffmpeg(`-ss 0.5 -i whole.mp4 -c copy ${name}`)
    // Until the decoder has settled, the start differs.
    expect(S.closenessDb((await readEveryWay(at(name))).trim(0.2, 0.6), source.trim(0.7, 1.1))).toBeGreaterThan(20)
  },
)

test('ranges of AAC with noise in it have the very samples of a whole read', async () => {
  ffmpeg('-f lavfi -i anoisesrc=d=25:a=0.2:seed=1 -b:a 32k noise.m4a')
  const whole = await library.read(at('noise.m4a'), { strict: true })
  for (const start of [3, 10.8, 10.95, 23]) {
    expect((await library.read(at('noise.m4a'), { start, end: start + 1 })).equals(whole.trim(start, start + 1))).toBe(
      true,
    )
  }
})

test.each([2, 1])(
  "HE-AAC of %i channels that only its packets show has ffmpeg's rate and samples",
  async (channels) => {
    const bytes = readFileSync((await make(`${AAC} core.aac`, { sampleRate: 22_050, channels })).path)
    const frames = M.adtsPackets(bytes).map((packet) => M.adts(M.withSbr(packet), { rateIndex: 7, channels }))
    writeFileSync(at('he.aac'), S.join(...frames))
    const warnings = []
    const audio = await library.read(at('he.aac'), { strict: true, onWarning: (text) => warnings.push(text) })
    expect([audio.sampleRate, audio.channelCount]).toEqual([44_100, 2])
    expect(warnings).toEqual(channels === 1 ? [expect.stringContaining('parametric stereo')] : [])
    expect(audio.frameCount).toBe(expectAsFfmpeg(audio, at('he.aac')).frameCount)
  },
)

test.each(['m4a', 'mov', 'mka'])('the tags and chapters of %s are those that ffmpeg was given', async (extension) => {
  const chapter = (start, end, title) => `[CHAPTER]\nTIMEBASE=1/1000\nSTART=${start}\nEND=${end}\ntitle=${title}\n`
  writeFileSync(
    at('tags.txt'),
    `;FFMETADATA1\ntitle=Ünï\nartist=Me\nalbum=Ours\ndate=2024\n${chapter(0, 400, 'Öne')}${chapter(400, 1000, 'Two')}`,
  )
  ffmpeg(`${VIDEO} -frames:v 1 cover.png`)
  const cover = {
    m4a: ' -i cover.png -map 0 -map 2 -c:v copy -disposition:v attached_pic',
    mka: ' -attach cover.png -metadata:s:t mimetype=image/png',
  }
  const { path } = await make(
    `-i tags.txt${cover[extension] ?? ''} -map_metadata 1 -movflags faststart -c:a alac out.${extension}`,
  )
  const { metadata, format, encoding } = await library.info(S.inPieces(readFileSync(path), 999))
  expect(metadata.tags).toMatchObject({ title: 'Ünï', artist: 'Me', album: 'Ours', date: '2024' })
  expect(metadata.chapters).toEqual([
    { start: 0, end: 0.4, title: 'Öne' },
    { start: 0.4, end: 1, title: 'Two' },
  ])
  expect(metadata.extras?.map(({ name }) => name)).toEqual(cover[extension] && [expect.stringMatching(/^a picture/)])
  expect(await library.info(path, { ffmpeg: true })).toMatchObject({ format, encoding })
})

test('damaged AAC and ALAC give audio or an AudioError, and print nothing', { timeout: FUZZ_TIMEOUT }, async () => {
  const seeds = []
  for (const [line, channels] of [
    ['out.aac', 2],
    ['out.mka', 6],
    ['-c:a alac out.mka', 1],
    ['-c:a alac out.mka', 6],
  ]) {
    seeds.push(new Uint8Array(readFileSync((await make(line, { channels, frames: 1500, sampleRate: 16_000 })).path)))
  }
  const before = await library.read(seeds[0])
  const printers = ['log', 'warn', 'error'].map((name) => vi.spyOn(console, name))
  await fuzz({ seeds, maxGrowth: Infinity, runs: 600, parse: (bytes) => library.read(bytes, { onWarning() {} }) })
  expect(printers.flatMap((printer) => printer.mock.calls)).toEqual([])
  vi.restoreAllMocks()
  // All of the package's decoders share one memory.
  expect((await library.read(seeds[0])).equals(before)).toBe(true)
})

describe.each([
  ['deno', ['eval']],
  ['bun', ['--no-install', '--eval']],
])('%s', (runtime, flags) => {
  async function run(cwd, paths) {
    const program = `import { read } from './dist/index.js'
      const describe = (path) => read(path).then((audio) => audio.stats().rms, (error) => error.message)
      console.log(JSON.stringify(await Promise.all(${JSON.stringify(paths)}.map(describe))))`
    const env = { ...process.env, DENO_DIR: at('deno'), DENO_NO_UPDATE_CHECK: '1' }
    const { stdout, stderr } = spawnSync((await outsideTools())[runtime], [...flags, program], {
      cwd,
      env,
      encoding: 'utf8',
    })
    expect(stderr).toBe('')
    return JSON.parse(stdout)
  }

  test("gives Node's results with the AAC package, and names it without", async () => {
    const paths = []
    for (const line of ['out.webm', 'out.m4a', '-c:a alac out.mka']) paths.push((await make(line)).path)
    const wanted = await Promise.all(paths.map(async (path) => (await library.read(path)).stats().rms))
    const refusal = expect.stringMatching(/@audio\/decode-aac.*ffmpeg: true/)
    expect([await run(copy, paths), await run('.', paths)]).toEqual([wanted, [wanted[0], refusal, refusal]])
  })
})
