import { AudioSamples, encodeWav, info, read, sine, write } from 'audio-samples'
import { mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { randomAudio } from '../support/audio.js'
import { workspace } from './running.js'

const tone = (options) =>
  sine({ frequency: 1000, amplitude: 0.5, duration: 1, sampleRate: 48_000, dtype: 'i16', ...options })

test('a plain change of format keeps every bit of every integer dtype, even with dither asked for', async () => {
  const { run, path } = workspace()
  const dtypes = ['u8', 'i16', 'i24', 'i32']
  const originals = dtypes.map((dtype) => randomAudio({ frames: 5000, channels: 2, sampleRate: 8000, dtype }))
  await Promise.all(originals.map((audio) => write(path(`${audio.dtype}.wav`), audio)))
  const args = `convert ${dtypes.map((dtype) => `${dtype}.wav`).join(' ')} --format flac -r 8000 -c 2 --dither tpdf`
  expect(await run(args)).toMatchObject({ code: 0, stderr: '' })
  for (const audio of originals) expect((await read(path(`${audio.dtype}.flac`))).equals(audio)).toBe(true)
})

test('range, channels, rate and peak together give the tone that the formula does', async () => {
  const { json, path } = workspace()
  await write(path('a.wav'), tone({ channels: 2, dtype: 'i24' }))
  const { files } = await json('convert a.wav -o b.aiff --start 0.25025 --end 0.75025 -c 1 -r 16000 --normalize -3')
  const result = { output: 'b.aiff', format: 'aiff', dtype: 'i24', sampleRate: 16_000, channelCount: 1, saturated: 0 }
  expect(files[0].result).toEqual({ ...result, bytes: statSync(path('b.aiff')).size })
  const clip = await read(path('b.aiff'), { dtype: 'f64' })
  expect(clip.frameCount).toBe(8000)
  expect(clip.stats().peakDb).toBeCloseTo(-3, 5)
  // The cut edges ring, and may hold the peak.
  const middle = clip.slice(1600, 6400).normalize().channelData(0)
  expect(Math.max(...middle.map((level, i) => Math.abs(level - Math.cos((2 * Math.PI * i) / 16))))).toBeLessThan(1e-5)
})

test('nothing is clipped or rounded on the way', async () => {
  const { run, path } = workspace()
  const raw = (channels, options) => AudioSamples.fromChannels(channels, { sampleRate: 8000, dtype: 'i16', ...options })
  // The fold reaches 1.56 before it is normalized, and the average of 1 and 0 is half a step.
  await write(path('loud.wav'), raw(Array(3).fill([30_000, 15_000]), { layout: '3.0' }))
  await write(
    path('faint.wav'),
    raw([
      [1, 1],
      [1, 0],
    ]),
  )
  const halve = ['--normalize', String(20 * Math.log10(0.5))]
  await Promise.all([
    run(['convert', 'loud.wav', '-o', 'folded.wav', '-c', '2', ...halve]),
    run(['convert', 'faint.wav', '-o', 'mono.wav', '-c', '1', ...halve]),
  ])
  for (const name of ['folded.wav', 'mono.wav'])
    expect([...(await read(path(name))).channelData(0)]).toEqual([16_384, 8192])
})

test('loudness is reached, a true-peak ceiling holds, and clipping is told or refused', async () => {
  const { run, path, list } = workspace()
  await write(path('a.wav'), tone())
  const [, , clipped, refused] = await Promise.all([
    run('convert a.wav -o quiet.wav --normalize-loudness -23'),
    run('convert a.wav -o held.wav --normalize-loudness -1 --true-peak -2'),
    run('convert a.wav -o clipped.wav --normalize-loudness -1'),
    run('convert a.wav -o refused.wav --normalize-loudness -1 --on-clip error'),
  ])
  // A mono 1 kHz tone is 3.01 LU under its peak.
  expect((await read(path('quiet.wav'))).stats().peakDb).toBeCloseTo(-19.99, 1)
  expect((await read(path('held.wav'))).loudness().truePeakDb).toSatisfy((db) => db <= -2 && db > -2.5)
  expect(clipped).toMatchObject({ code: 0, stderr: expect.stringMatching(/warning: clipping.*--normalize/) })
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('--on-clip') })
  expect(list()).toEqual(['a.wav', 'clipped.wav', 'held.wav', 'quiet.wav'])
})

test('the flags of the formats reach the writer', async () => {
  const { run, path } = workspace()
  await write(
    path('a.wav'),
    randomAudio({ frames: 48_000, channels: 1, sampleRate: 48_000, dtype: 'f32', amplitude: 0.2 }),
  )
  const flags = ['a.mp3 --bitrate 64', '0.ogg --quality 0', '9.ogg --quality 9', 'law.wav --encoding mulaw', 'a.flac']
  const more = ['plain.wav --dtype u8', 'dithered.wav --dtype u8 --dither tpdf']
  const runs = await Promise.all([...flags, ...more].map((rest) => run(`convert a.wav -o ${rest}`)))
  const size = (name) => statSync(path(name)).size
  expect(size('a.mp3') / (64_000 / 8)).toSatisfy((seconds) => seconds > 1 && seconds < 1.1)
  expect(size('9.ogg')).toBeGreaterThan(2 * size('0.ogg'))
  expect((await info(path('law.wav'))).encoding).toBe('mulaw')
  expect(runs[4]).toMatchObject({ code: 1, stderr: expect.stringContaining('pass --dtype i24') })
  // Rounding leaves a twelfth of a squared step, and triangular dither adds a sixth.
  const [source, plain, dithered] = await Promise.all(
    ['a', 'plain', 'dithered'].map((name) => read(path(`${name}.wav`), { dtype: 'f32' })),
  )
  expect(dithered.mse(source) / plain.mse(source)).toBeCloseTo(3, 0)
})

test('cues, loops and the time reference follow a trim and a new rate, and stale fields go', async () => {
  const { run, path } = workspace()
  const metadata = {
    tags: { title: 'Take', REPLAYGAIN_TRACK_GAIN: '-3 dB' },
    cues: [{ frame: 100 }, { frame: 6000, length: 12_000 }, { frame: 24_000, label: 'kept' }, { frame: 36_000 }],
    sampler: {
      rootNote: 60,
      loops: [
        { start: 15_000, end: 36_000 },
        { start: 0, end: 24_000 },
      ],
    },
    bext: { originator: 'Ada', timeReference: 48_000, loudnessValue: -9 },
    ixml: '<BWFXML><SCENE>4</SCENE><SPEED><FILE_SAMPLE_RATE>48000</FILE_SAMPLE_RATE></SPEED></BWFXML>',
  }
  await write(path('a.wav'), tone(), { metadata })
  const [moved, same] = await Promise.all([
    run('convert a.wav -o moved.wav --start 0.25 --end 0.75 -r 16000'),
    run('convert - -o same.wav', readFileSync(path('a.wav'))),
    run('convert a.wav -o bare.wav --no-metadata'),
  ])
  expect((await info(path('moved.wav'))).metadata).toEqual({
    tags: { title: 'Take' },
    cues: [
      { frame: 0, length: 2000 },
      { frame: 4000, label: 'kept' },
    ],
    sampler: expect.objectContaining({ rootNote: 60, loops: [expect.objectContaining({ start: 1000, end: 8000 })] }),
    bext: { originator: 'Ada', timeReference: 20_000 },
    ixml: '<BWFXML><SCENE>4</SCENE><SPEED></SPEED></BWFXML>',
  })
  expect(moved.stderr).toMatch(
    /tags.REPLAYGAIN_TRACK_GAIN, 1 sampler loop, bext.loudnessValue, ixml.FILE_SAMPLE_RATE\n$/,
  )
  expect([same.stderr, readFileSync(path('same.wav')).equals(readFileSync(path('a.wav')))]).toEqual(['', true])
  expect((await info(path('bare.wav'))).metadata).toEqual({})
})

test('only --force replaces a file, the input itself included', async () => {
  const { run, path } = workspace()
  await write(path('a.wav'), tone())
  writeFileSync(path('a.flac'), 'precious')
  const refusals = await Promise.all([run('convert a.wav --format flac'), run('convert a.wav -o ./a.wav -r 8000')])
  expect(refusals.map(({ code, stderr }) => [code, stderr.includes('--force')])).toEqual([
    [1, true],
    [1, true],
  ])
  expect([readFileSync(path('a.flac'), 'utf8'), (await info(path('a.wav'))).sampleRate]).toEqual(['precious', 48_000])
  await run('convert a.wav -o a.wav -r 8000 --force')
  expect(await info(path('a.wav'))).toMatchObject({ sampleRate: 8000, frameCount: 8000 })
})

test('not even --force lets two inputs share an output, or one replace another', async () => {
  const { json, path, list } = workspace()
  const bytes = encodeWav(tone({ duration: 0.01 }))
  for (const folder of ['x', 'y', 'linked']) mkdirSync(path(folder))
  for (const name of ['a.wav', 'a.flac', 'b.wav', 'x/c.wav', 'y/c.wav', 'd.wav']) writeFileSync(path(name), bytes)
  symlinkSync('../d.wav', path('linked/b.wav'))
  const errorsOf = async (args) => (await json(`convert ${args} --force -j 1`)).files.map(({ error }) => error?.message)
  const twice = expect.stringContaining('would also be written')
  expect(await errorsOf('a.wav a.flac b.wav x/c.wav y/c.wav -d out --format aiff')).toEqual([
    twice,
    twice,
    undefined,
    twice,
    twice,
  ])
  expect(list('out')).toEqual(['b.aiff'])
  expect(await errorsOf('b.wav d.wav -d linked -r 8000')).toEqual([expect.stringContaining('other inputs'), undefined])
  expect(readFileSync(path('d.wav')).equals(bytes)).toBe(true)
})

test('a rate that looks like kilohertz is used, with a warning', async () => {
  const { json, path } = workspace()
  await write(path('a.wav'), tone())
  await write(path('slow.wav'), tone({ frequency: 1, sampleRate: 100 }))
  const { files } = await json('convert a.wav slow.wav -d out -r 16 -j 1')
  expect(files.map(({ result }) => result.sampleRate)).toEqual([16, 16])
  expect(files.map(({ warnings }) => warnings)).toEqual([[expect.stringContaining('for 16 kHz pass 16000')], []])
})
