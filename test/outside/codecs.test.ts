// The compressed formats against flac, ffmpeg, oggenc and opusenc.
import { AudioSamples, info, read, write } from 'audio-samples'
import { execFileSync, spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, test } from 'vitest'
import * as S from '../formats/codecs/support.js'
import { randomAudio, temporaryFolder } from '../support/audio.js'

let at
beforeEach(() => {
  const folder = temporaryFolder()
  at = (name) => join(folder, name)
})

const run = (tool, line) => execFileSync(tool, line.split(' '), { cwd: at('.'), maxBuffer: 1 << 28, stdio: 'pipe' })
const ffmpeg = (line) => run('ffmpeg', `-v error -y ${line}`)

function byFfmpeg(name, { channelCount: channels, sampleRate }, decoder = '') {
  return AudioSamples.fromBytes(ffmpeg(`${decoder}-i ${name} -f f32le -`), { format: 'f32le', channels, sampleRate })
}

/** Tones with bursts of noise, which make encoders switch block sizes and predictors. */
function music({ frames = 30_001, channels = 2, sampleRate = 44_100, layout = undefined, dtype = 'i16' } = {}) {
  const bursts = randomAudio({ frames, channels, sampleRate, amplitude: 0.3 }).map((level, i) =>
    i % 7000 < 300 ? level : level / 1000,
  )
  return S.sweeps({ frames, channels, sampleRate, layout }).add(bursts).convert(dtype)
}

describe('FLAC', () => {
  test.each(['u8', 'i16', 'i24', 'i32'].flatMap((dtype) => [1, 2, 6].map((channels) => [dtype, channels])))(
    'flac accepts our %s in %i channels, and we read what flac writes',
    async (dtype, channels) => {
      const audio = music({ dtype, channels, layout: channels === 6 ? '5.1' : undefined })
      await write(at('ours.flac'), audio, { metadata: { tags: { title: 'Jörð' } } })
      run('flac', '--warnings-as-errors -t ours.flac')
      run('flac', '-d ours.flac -o back.wav')
      expect((await read(at('back.wav'))).equals(audio)).toBe(true)
      expect(String(run('metaflac', '--no-utf8-convert --show-tag=TITLE ours.flac'))).toBe('TITLE=Jörð\n')
      for (const mode of ['-0', '-8', '--lax -l 32 -b 65535 -r 15', '-b 16 -l 3', '--ogg']) {
        run('flac', `-f ${mode} back.wav -o theirs`)
        expect((await S.readStrictly(at('theirs'))).equals(audio), mode).toBe(true)
      }
    },
  )

  test('frame numbers of several bytes are valid', async () => {
    await write(at('long.flac'), music({ channels: 1, dtype: 'u8' }).repeat(290))
    expect(spawnSync('flac', ['-w', '-t', at('long.flac')]).status).toBe(0)
    expect(ffmpeg('-i long.flac -f u8 -').length).toBe(290 * 30_001)
  })

  test('a stream that ffmpeg piped has no stated length, and is counted', async () => {
    await write(at('in.wav'), music())
    const piped = ffmpeg('-i in.wav -f flac -')
    expect((await S.readStrictly(piped)).equals(music())).toBe(true)
    expect((await info(piped)).frameCount).toBe(30_001)
  })
})

describe('our lossy files in ffmpeg', () => {
  const kinds = [
    ['mp3', 44_100, {}],
    ['mp3', 8000, { bitrate: 8 }],
    ['mp3', 22_050, { bitrate: 64 }],
    ['ogg', 44_100, {}],
    ['ogg', 8000, { quality: 0 }],
  ]
  test.each(kinds)(
    '%s at %i Hz with %j has its exact length, and the samples that we read',
    async (format, sampleRate, options) => {
      for (const frames of [1, 46, 47, 128, 129, 1152, 30_001]) {
        const audio = music({ frames, sampleRate, channels: 1 + (frames % 2) })
        await write(at(`ours.${format}`), audio, { ...options, metadata: { tags: { artist: 'Jörð' } } })
        const theirs = byFfmpeg(`ours.${format}`, audio)
        expect(theirs.frameCount).toBe(frames)
        expect(theirs.closeTo(await S.readStrictly(at(`ours.${format}`)), 1e-4)).toBe(true)
      }
      expect(String(run('ffprobe', `-v error -show_entries stream_tags:format_tags ours.${format}`))).toMatch(
        /artist=Jörð/i,
      )
      if (format === 'ogg') expect(String(run('ogginfo', 'ours.ogg'))).not.toMatch(/warning/i)
    },
  )
})

describe("other encoders' lossy files", () => {
  test.each([
    ['mp3', 44_100, 2, '-q:a 2'],
    ['mp3', 22_050, 1, '-b:a 48k -write_id3v1 1 -metadata title=x'],
    ['mp3', 8000, 2, '-q:a 4'],
    ['ogg', 44_100, 2, '-c:a libvorbis'],
    ['ogg', 16_000, 1, '-c:a libvorbis -page_duration 20000'],
    ['opus', 48_000, 2, '-frame_duration 2.5 -b:a 256k'],
    ['opus', 48_000, 1, '-frame_duration 120 -b:a 12k'],
  ])('%s at %i Hz in %i channels (%s) is gapless', async (extension, sampleRate, channels, mode) => {
    const audio = music({ sampleRate, channels, frames: 120_001 })
    await write(at('in.wav'), audio)
    ffmpeg(`-i in.wav ${mode} out.${extension}`)
    const ours = await S.readStrictly(at(`out.${extension}`))
    expect([ours.frameCount, (await info(at(`out.${extension}`))).frameCount]).toEqual([120_001, 120_001])
    const theirs = byFfmpeg(
      `out.${extension}`,
      audio,
      extension === 'opus' ? '-c:a libopus -request_sample_fmt flt ' : '',
    )
    expect(S.closenessDb(ours.take(119_000), theirs.take(119_000))).toBeGreaterThan(60)
  })

  test('layer II equals ffmpeg', async () => {
    await write(at('in.wav'), music())
    ffmpeg('-i in.wav out.mp2')
    const ours = await S.readStrictly(at('out.mp2'))
    expect(S.closenessDb(ours, byFfmpeg('out.mp2', ours))).toBeGreaterThan(60)
  })

  test.each([
    ['3.0', 3],
    ['quad', 4],
    ['5.0', 5],
    ['5.1', 6],
    ['6.1', 7],
    ['7.1', 8],
  ])('%s from oggenc and opusenc is on the right speakers', async (layout, channels) => {
    // Low enough for the LFE channel to keep.
    const tone = (seconds, channel) => 0.3 * Math.sin(2 * Math.PI * (40 + 9 * channel) * seconds)
    const audio = AudioSamples.fromFunction(tone, { duration: 1, sampleRate: 48_000, channels, layout, dtype: 'i16' })
    await write(at('in.wav'), audio)
    run('oggenc', '-q 8 in.wav -o out.ogg')
    run('opusenc', 'in.wav out.opus')
    for (const name of ['out.ogg', 'out.opus']) {
      const ours = await S.readStrictly(at(name))
      expect(ours.layout.name).toBe(layout)
      expect(S.closenessDb(ours, audio), name).toBeGreaterThan(10)
    }
  })

  test('Vorbis is found beside Theora', async () => {
    await write(at('in.wav'), music())
    ffmpeg('-f lavfi -i testsrc=d=1:s=32x32 -i in.wav -c:a libvorbis out.ogv')
    expect(S.closenessDb(await S.readStrictly(at('out.ogv')), music())).toBeGreaterThan(10)
  })

  test('FLAC in Ogg that lost a page keeps its length', async () => {
    await write(at('in.wav'), music({ frames: 90_000 }))
    run('flac', '--ogg in.wav -o out.oga')
    writeFileSync(at('out.oga'), S.flipped(readFileSync(at('out.oga')), 40_000))
    expect((await S.readDamaged(at('out.oga'), /silence/)).frameCount).toBe(90_000)
  })
})
