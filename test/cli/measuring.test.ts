import { encode, encodeWav, silence, sine, write } from 'audio-samples'
import { readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { workspace } from './running.js'

const tone = (duration = 0.5) => sine({ frequency: 1000, amplitude: 0.1, duration, sampleRate: 48_000, channels: 2 })

test('info gives the header and the tags, as text and as JSON', async () => {
  const { run, json, path } = workspace()
  await write(path('a.flac'), tone(), { dtype: 'i24', metadata: { tags: { title: 'Tone' } } })
  const [text, { files }] = await Promise.all([run('info a.flac'), json('info a.flac')])
  expect(text.stdout).toMatch(
    /^a\.flac\n.*flac.*\n.*i24\n.*48000 Hz\n.*2 \(stereo\)\n.*0\.5 s \(24000 frames\)\n.*Tone\n$/,
  )
  const result = { format: 'flac', dtype: 'i24', frameCount: 24_000, metadata: { tags: { title: 'Tone' } } }
  expect(files).toMatchObject([{ file: 'a.flac', result, warnings: [], error: null }])
})

test('stats reads a 1 kHz tone at a tenth of full scale as -20 dBFS and -20 LUFS, from a pipe too', async () => {
  const { run } = workspace()
  const { stdout, stderr } = await run(
    'stats - --start 1',
    await encode(tone(1).scale(5).concat(tone()), { format: 'aiff' }),
  )
  const [peak, truePeak, ...rest] = stdout.split('\n')[2].trim().split(/ +/)
  expect([stderr, peak, ...rest]).toEqual(['', '-20.00', '-23.01', '0.0000', '-20.0', '0.0', '-'])
  expect(Number(truePeak)).toBeCloseTo(-20, 1)
})

test('one bad file stops no other and sets the exit code, and the pool keeps the order given', async () => {
  const { run, path } = workspace()
  await write(path('long.wav'), tone().repeat(60))
  await write(path('quiet.wav'), silence({ duration: 0.5, sampleRate: 8000 }))
  await write(path('slow.wav'), sine({ frequency: 1, duration: 1, sampleRate: 20 }))
  writeFileSync(path('text.wav'), 'not audio at all')
  writeFileSync(path('cut.wav'), encodeWav(tone()).subarray(0, -8000))
  const names = ['long.wav', 'text.wav', 'quiet.wav', 'missing.wav', 'cut.wav', 'slow.wav']
  const [pooled, alone] = await Promise.all(['2', '1'].map((jobs) => run(['stats', '--json', '-j', jobs, ...names])))
  expect(pooled).toEqual(alone)
  expect(pooled.code).toBe(1)
  const { files, error } = JSON.parse(pooled.stdout)
  expect([files.map(({ file }) => file), error]).toEqual([names, null])
  expect(files.map(({ error }) => error?._tag ?? '')).toEqual(['', 'FormatError', '', 'IoError', '', ''])
  expect(files.map(({ warnings }) => warnings.length)).toEqual([0, 0, 0, 0, 1, 1])
  expect(files[2].result).toMatchObject({ stats: { peakDb: '-Infinity' }, loudness: { integrated: '-Infinity' } })
  expect(files[5].result).toMatchObject({ stats: { peak: 1 }, loudness: null })
  expect(pooled.stderr).toMatch(/^(audio-samples: (text|missing|cut|slow)\.wav: .*\n){4}$/)
})

test('--strict, --non-finite and --ffmpeg-path reach the reader, and errors name flags', async () => {
  const { run, json, path } = workspace()
  writeFileSync(path('cut.wav'), encodeWav(tone()).subarray(0, -8000))
  writeFileSync(path('nan.wav'), encodeWav(tone()).fill(255, -4))
  writeFileSync(path('a.amr'), '#!AMR\n')
  const [refused, allowed] = await Promise.all([
    run('stats -j 1 --strict cut.wav nan.wav a.amr'),
    json('stats -j 1 --non-finite zero --ffmpeg-path ./absent nan.wav a.amr'),
  ])
  expect(refused.stderr).toMatch(/^.*--strict.*\n.*--non-finite zero.*\n.*--ffmpeg .*\n$/)
  expect(allowed.files.map(({ error }) => error?.message)).toEqual([undefined, expect.stringContaining('./absent')])
})

test('names and tags cannot drive the terminal, and JSON keeps them exactly', async () => {
  const { run, path } = workspace()
  const text = 'a\x1b[2J\x9b31m\r\n\x07\x7f\u202eb'
  await write(path(`${text}.flac`), tone(), { dtype: 'i16', metadata: { tags: { title: text } } })
  const files = [`${text}.flac`, text, '-j', '1']
  const runs = await Promise.all([
    run(['info', ...files]),
    run(['info', '--json', ...files]),
    run(['info', `--${text}`]),
  ])
  for (const { stdout, stderr } of runs) {
    expect(stdout + stderr).toMatch(/^[ -~\n]+$/)
    expect(stderr.split('\n')).toHaveLength(2)
  }
  expect(runs[0].stdout).toContain(String.raw`a\u001b[2J\u009b31m\r\n\u0007\u007f\u202eb.flac`)
  expect(JSON.parse(runs[1].stdout).files[0]).toMatchObject({
    file: `${text}.flac`,
    result: { metadata: { tags: { title: text } } },
  })
})

test('report writes a page beside the file, or the picture that is asked for, and replaces neither', async () => {
  const { run, path } = workspace()
  await write(path('a.wav'), tone(), { metadata: { tags: { artist: '<Ada>' } } })
  const [page] = await Promise.all([run('report a.wav'), run('report a.wav -d pictures --format svg --title Mine')])
  expect(page).toMatchObject({ code: 0, stdout: 'a.wav -> a.html\n' })
  expect(readFileSync(path('a.html'), 'utf8')).toMatch(/<h1>a\.wav<\/h1>.*<audio.*(&lt;|&#60;)Ada/s)
  expect(readFileSync(path('pictures/a.svg'), 'utf8')).toMatch(/^<svg.*Mine/s)
  expect(await run('report a.wav')).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') })
})
