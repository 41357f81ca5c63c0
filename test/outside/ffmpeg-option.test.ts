// Reading through the user's ffmpeg.
import { info, open, read, write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import * as S from '../formats/codecs/support.js'
import { expectRejection, temporaryFolder } from '../support/audio.js'

const option = { ffmpeg: true }
const tones = (more = {}) => S.sweeps({ frames: 24_000, channels: 2, sampleRate: 48_000, ...more })
let at
beforeEach(async () => {
  const folder = temporaryFolder()
  at = (name) => join(folder, name)
  await write(at('in.wav'), tones().convert('i16'))
})

function make(line, ...more) {
  const args = ['-v', 'error', '-y', ...line.split(' ')]
  execFileSync('ffmpeg', args.toSpliced(-1, 0, ...more), { cwd: at('.') })
  return at(args.at(-1))
}

function script(body) {
  writeFileSync(at('my ffmpeg'), `#!/bin/sh\n${body}\n`, { mode: 0o755 })
  return at('my ffmpeg')
}

test.each([
  ['AAC', '-i in.wav out.m4a'],
  ['ac3', '-i in.wav -c:a ac3 out.mka'],
  ['ac3', '-f lavfi -i testsrc=d=0.5:s=32x32 -i in.wav -c:a ac3 out.mp4'],
  ['AVI', '-f lavfi -i testsrc=d=0.5:s=32x32 -i in.wav -c:a mp3 out.avi'],
  ['MPEG-TS', '-i in.wav out.ts'],
  ['AAC', '-i in.wav out.aac'],
  ['Speex', '-i in.wav -ar 16000 out.spx'],
  ['WAV', '-i in.wav -c:a ac3 out.wav'],
])('%s is refused by name without the option, and read with it', async (name, line) => {
  const path = make(line)
  await expectRejection(read(path), 'UnsupportedError', new RegExp(`${name}.*ffmpeg: true`))
  const audio = await S.readStrictly(path, option)
  expect([audio.dtype, audio.layout.name]).toEqual(['f32', 'stereo'])
  expect(audio.rms() * Math.sqrt(audio.duration / 0.5)).toBeCloseTo(0.4 / Math.SQRT2, 1)
})

test('with the option, a format that is built in keeps the length that ffmpeg gives', async () => {
  const path = make('-i in.wav -t 0.49 -c:a libopus out.mp4')
  const byFfmpeg = execFileSync('ffmpeg', ['-v', 'error', '-i', path, '-f', 'f32le', '-'])
  expect(Buffer.from((await read(path, option)).toBytes()).equals(byFfmpeg)).toBe(true)
  expect((await read(path)).frameCount).toBe(23_520)
})

test.each([
  ['u8', 'pcm_s8 out.caf'],
  ['i16', 'alac out.m4a'],
  ['i24', 'alac out.m4a'],
  ['i32', 'pcm_s32le out.caf'],
  ['f64', 'pcm_f64be out.caf'],
])('%s comes back bit for bit from %s, with its speakers, from any source', async (dtype, codec) => {
  const audio = tones({ channels: 6, layout: '5.1' }).convert(dtype)
  await write(at('in.wav'), audio)
  const path = make(`-i in.wav -c:a ${codec}`)
  for (const source of [path, S.inPieces(readFileSync(path), 999)]) {
    const got = await S.readStrictly(source, option)
    // In CAF, ffmpeg has the surrounds of 5.1 at the sides.
    expect([got.layout.name, got.withLayout('5.1').equals(audio)]).toEqual(['5.1', true])
  }
})

test('info gives the length and the tags, which cannot pose as the stream', async () => {
  const title = 'a=b;\\ ö\n[info]   Stream #0:0: Audio: mp3, 8000 Hz, mono, u8'
  const path = make('-i in.wav -c:a alac -fflags +bitexact out.m4a', '-metadata', `title=${title}`)
  const found = await info(path, option)
  expect(found).toMatchObject({ format: 'm4a', encoding: 'alac', dtype: 'i16', bitDepth: 16, frameCount: 24_000 })
  expect(found.metadata).toEqual({ tags: { title } })
})

test.each(['-i.m4a', 'concat:in.wav', 'a b;$(touch made)|%d.m4a'])('the name %s stays a path', async (name) => {
  copyFileSync(make('-i in.wav -t 0.25 -c:a alac out.m4a'), at(name))
  const home = process.cwd()
  process.chdir(at('.'))
  onTestFinished(() => process.chdir(home))
  expect((await read(name, option)).frameCount).toBe(12_000)
  expect(readdirSync('.')).not.toContain('made')
})

test('a playlist opens neither another file nor a connection', async () => {
  let connections = 0
  const server = createServer((socket) => void (connections++, socket.destroy())).listen(0, '127.0.0.1')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  make('-i in.wav part.ts')
  const hls = (target) => `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${target}\n#EXT-X-ENDLIST\n`
  for (const text of [
    'ffconcat version 1.0\nfile in.wav\n',
    hls('part.ts'),
    hls(`http://127.0.0.1:${server.address().port}/part.ts`),
  ]) {
    writeFileSync(at('list.m3u8'), text)
    await expectRejection(read(at('list.m3u8'), option), 'UnsupportedError', /playlist/)
  }
  expect(connections).toBe(0)
})

test('damage is a warning, and no audio is an error', async () => {
  const bytes = readFileSync(make('-i in.wav -c:a alac -movflags +faststart out.m4a'))
  expect((await S.readDamaged(bytes.subarray(0, -5000), /ffmpeg met damage/, option)).frameCount).toBeLessThan(24_000)
  await expectRejection(read(make('-f lavfi -i testsrc=d=0.2:s=32x32 out.mp4'), option), 'FormatError', /no audio/)
  await expectRejection(read(S.join('only some text'), option), 'FormatError', /ffmpeg could not read/)
  await expectRejection(read(bytes, { ffmpeg: script('exit 3') }), 'IoError', /code 3/)
})

test('a change of rate is refused, not resampled', async () => {
  const parts = [48_000, 32_000].map((rate) => readFileSync(make(`-i in.wav -ar ${rate} out.aac`)))
  await expectRejection(read(S.join(...parts), option), 'UnsupportedError', /change within the file/)
})

test.each(['break', 'abort', 'end'])('no process or temporary file outlives an early %s', async (how) => {
  const bytes = readFileSync(make('-stream_loop 60 -i in.wav -c:a alac out.m4a'))
  const ffmpeg = script(`echo $$ >> '${at('ids')}'\nexec ffmpeg "$@"`)
  mkdirSync(at('temporary'))
  vi.stubEnv('TMPDIR', at('temporary'))
  onTestFinished(() => void vi.unstubAllEnvs())
  const controller = new AbortController()
  async function start() {
    for await (const block of (await open(bytes, { ffmpeg, signal: controller.signal })).blocks()) {
      expect([block.dtype, readdirSync(at('temporary')).length]).toEqual(['i16', 1])
      if (how === 'break') break
      controller.abort()
    }
  }
  if (how === 'abort') await expectRejection(start(), 'IoError', /aborted/)
  else await (how === 'end' ? read(bytes, { ffmpeg, end: 0.1 }) : start())
  for (const id of readFileSync(at('ids'), 'utf8').trim().split('\n'))
    expect(() => process.kill(Number(id), 0)).toThrow(/ESRCH/)
  expect(readdirSync(at('temporary'))).toEqual([])
})
