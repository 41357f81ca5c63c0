// CAF, AU, SPHERE and MPEG audio in WAV, as ffmpeg, SoX and libsndfile write and read them.
import { info, read, write } from 'audio-samples'
import { execSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { closenessDb, sweeps } from '../formats/codecs/support.js'
import { randomAudio, temporaryFolder } from '../support/audio.js'
import { readEveryWay } from '../support/chunks.js'

const FFMPEG = 'ffmpeg -v error -y'
/** An odd number of bytes, in 8 and 24 bits. */
const noise = (channels = 3) => randomAudio({ frames: 1001, channels, dtype: 'i24', amplitude: 0.5 })

/** Runs a command in a folder that has `in.wav`, and gives what it wrote to `name`. */
async function made(command, name, source = noise()) {
  const cwd = temporaryFolder()
  const run = (line) => execSync(line, { cwd, stdio: 'pipe', maxBuffer: 1 << 26 })
  await write(join(cwd, 'in.wav'), source)
  run(command)
  return { run, path: join(cwd, name), bytes: readFileSync(join(cwd, name)) }
}

/** Each prints interleaved 32-bit integers. */
const DECODERS = {
  ffmpeg: (name) => `${FFMPEG} -i ${name} -f s32le -`,
  sox: (name) => `sox -D ${name} -t s32 -L -`,
  libsndfile: (name) => `sndfile-convert -pcm32 -endian=little ${name} out.raw >&2 && cat out.raw`,
}

const cases = (tool, names, list, commandOf) =>
  names.flatMap((name) => list.map((flags) => [commandOf(flags, name), name, tool]))
const byFfmpeg = (name, list) => [
  ...cases('ffmpeg', [name], list.split(' '), (codec) => `${FFMPEG} -i in.wav -c:a pcm_${codec} ${name}`),
  [`${FFMPEG} -i in.wav -f ${name.slice(2)} - | cat > ${name}`, name, 'ffmpeg'],
]
const bySox = (names, list) => cases('sox', names, list, (flags, name) => `sox -D in.wav ${flags} ${name}`)
const bySndfile = (names, list) =>
  cases('libsndfile', names, list, (flags, name) => `sndfile-convert ${flags} in.wav ${name}`)
const soxPipe = (type) => `sox -D in.wav -t s16 - | sox -t s16 -r 8000 -c 3 - -t ${type} - | cat > a.${type}`

test.each([
  ...byFfmpeg('a.caf', 's8 s16be s16le s24be s24le s32be s32le f32be f32le f64be f64le alaw mulaw'),
  ...byFfmpeg('a.au', 's8 s16be s24be s32be f32be f64be alaw mulaw'),
  ...bySox(['a.au', 'a.caf', 'a.sph'], ['-b 8', '-b 16', '-b 16 -B', '-b 16 -L', '-b 24', '-b 32', '-e mu-law']),
  ...bySox(['a.au', 'a.caf'], ['-e a-law']),
  ...bySox(['a.au'], ['-e float -b 32', '-e float -b 64']),
  // SoX scales a CAF file's floats to their peak as it reads them.
  ...[32, 64].map((bits) => [`sox -D in.wav -e float -b ${bits} a.caf`, 'a.caf', 'ffmpeg']),
  ...['au', 'sph'].map((type) => [soxPipe(type), `a.${type}`, 'ffmpeg']),
  ...bySndfile(
    ['a.au', 'a.caf', 'a.nist'],
    ['pcms8', 'pcm16', 'pcm24', 'pcm32', 'ulaw', 'alaw'].flatMap((type) =>
      ['big', 'little'].map((order) => `-${type} -endian=${order}`),
    ),
  ),
])('%s', async (command, name, tool) => {
  const { run, bytes } = await made(command, name)
  const { audio, warnings } = await readEveryWay(bytes)
  expect([audio.frameCount, audio.channelCount, audio.sampleRate, warnings]).toEqual([1001, 3, 8000, []])
  expect(run(DECODERS[tool](name)).equals(audio.toBytes({ format: 's32le' }))).toBe(true)
})

// libsndfile scales floats when it converts them, so these are compared with the source.
test.each(bySndfile(['a.au', 'a.caf'], ['-float32', '-float64', '-float32 -endian=little']))(
  '%s',
  async (command, name) => {
    const { audio, warnings } = await readEveryWay((await made(command, name)).bytes)
    expect(warnings).toEqual([])
    expect(closenessDb(audio.normalize(), noise().convert('f64').normalize())).toBeGreaterThan(120)
  },
)

test.each(['stereo', 'quad', '5.1', '6.1'])('the speakers of %s in CAF', async (layout) => {
  const source = noise({ stereo: 2, quad: 4 }[layout] ?? Number(layout[0]) + 1).withLayout(layout)
  const audio = await read((await made(`${FFMPEG} -i in.wav a.caf`, 'a.caf', source)).bytes, { strict: true })
  expect(audio.layout.name).toBe(layout)
})

test("ffmpeg's 7.1 CAF has Apple's order, with the sides first", async () => {
  const { bytes } = await made(`${FFMPEG} -i in.wav a.caf`, 'a.caf', noise(8).withLayout('7.1'))
  expect((await read(bytes, { strict: true })).layout.speakers.join(' ')).toBe('FL FR FC LFE SL SR BL BR')
})

test('the headers that SoX repeats in a piped CAF file do not become sound', async () => {
  const { bytes } = await made('sox -D in.wav -t caf - | cat > a.caf', 'a.caf', noise(2))
  expect((await read(bytes, { onWarning() {} })).equals(noise(2))).toBe(true)
})

test.each([
  ['caf', 'a.caf', 'pcm_s16be'],
  ['au', 'a.au', 'pcm_s16be'],
  ['sphere', 'a.sph', 'pcm_s16le'],
])('%s is read through ffmpeg where the call asks for that', async (format, name, encoding) => {
  const { path } = await made(`sox -D in.wav -b 16 ${name}`, name)
  expect(await info(path, { ffmpeg: true })).toMatchObject({ format, encoding })
  expect(await info(path)).toMatchObject({ format, encoding: 'pcm' })
})

const TAGS = '-metadata title=Tï -metadata artist=A -metadata track=3'
test.each([
  [`${FFMPEG} -i in.wav ${TAGS} a.caf`, 'a.caf'],
  [`${FFMPEG} -i in.wav ${TAGS} a.au`, 'a.au'],
  [`${FFMPEG} -i in.wav ${TAGS} -c:a libmp3lame a.wav`, 'a.wav'],
  ['sox in.wav --comment Title=Tï --add-comment Artist=A --add-comment Tracknumber=3 a.au', 'a.au'],
  [`${FFMPEG} -i in.wav ${TAGS} a.flac && sndfile-convert -pcms8 a.flac a.caf`, 'a.caf'],
])('tags of %s', async (command, name) => {
  const { metadata, warnings } = await info((await made(command, name, noise(1))).bytes)
  expect([metadata.tags, warnings]).toEqual([expect.objectContaining({ title: 'Tï', artist: 'A', track: '3' }), []])
})

test.each([
  [`${FFMPEG} -i in.wav -c:a alac a.caf`, 'a.caf', 'alac'],
  ['sndfile-convert -alac16 in.wav a.caf', 'a.caf', 'alac'],
  [`${FFMPEG} -i in.wav -c:a adpcm_ima_qt a.caf`, 'a.caf', 'ima4-adpcm'],
  [`${FFMPEG} -i in.wav -c:a g726le a.au`, 'a.au', 'g721'],
])('%s needs ffmpeg, and says so', async (command, name, encoding) => {
  const { path } = await made(command, name, noise(1))
  await expect(read(path)).rejects.toThrow(new RegExp(`${encoding}.*ffmpeg: true`))
  const [ours, theirs] = [await info(path), await info(path, { ffmpeg: true })]
  expect([ours.format, ours.readable, ours.warnings]).toEqual([theirs.format, false, []])
  // It is an estimate, which may include the padding of a packet.
  expect([1001, 1002, 1024, 4096]).toContain(ours.frameCount)
})

test.each([
  [8000, 1, 700],
  [22_050, 2, 20_000],
  [44_100, 2, 30_001],
  [48_000, 1, 50],
])("ffmpeg's MP3 in WAV at %i Hz has its exact length and is on time", async (sampleRate, channels, frames) => {
  const source = sweeps({ frames, channels, sampleRate })
  const { bytes, path, run } = await made(`${FFMPEG} -i in.wav -c:a libmp3lame -b:a 160k a.wav`, 'a.wav', source)
  const { audio, warnings } = await readEveryWay(bytes)
  expect(warnings).toEqual([])
  expect(closenessDb(audio, source)).toBeGreaterThan(20)
  const untrimmed = run(`${FFMPEG} -i a.wav -f f32le -`)
  expect(untrimmed.equals((await read(path, { ffmpeg: true })).toBytes())).toBe(true)
  expect((await info(path, { ffmpeg: true })).format).toBe('wav')
})

test.each([
  `${FFMPEG} -i in.wav -c:a mp2 a.wav`,
  `${FFMPEG} -i in.wav -c:a libtwolame a.wav`,
  `${FFMPEG} -i in.wav -c:a libshine a.wav`,
  `${FFMPEG} -i in.wav -write_xing 0 a.mp3 && ${FFMPEG} -i a.mp3 -c copy a.wav`,
])('%s states whole frames and no delay, so it is what ffmpeg decodes', async (command) => {
  const { bytes, path } = await made(command, 'a.wav', sweeps({ frames: 20_000, channels: 2 }))
  const { audio, warnings } = await readEveryWay(bytes)
  expect(warnings).toEqual([])
  expect(closenessDb(audio, await read(path, { ffmpeg: true }))).toBeGreaterThan(60)
})
