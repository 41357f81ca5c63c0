import { decodeWav, read, sine, whiteNoise, write } from 'audio-samples'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { expect, onTestFinished, test } from 'vitest'
import { talker } from '../analysis/voice/talker.js'
import { audioOfLevels, temporaryFolder } from '../support/audio.js'

test('the survey finds the calls at their true times, and their energy in the right minutes', async () => {
  const folder = temporaryFolder()
  const format = { sampleRate: 8000, dtype: 'i16' }
  const call = sine({ ...format, frequency: 2500, amplitude: 0.2, duration: 1.5 })
  const background = whiteNoise({ ...format, amplitude: 0.002, duration: 180, seed: 1 })
  const night = background.overlay(call, { at: 20 }).overlay(call, { at: 150 })
  await write(join(folder, 'night.flac'), night)
  const args = ['examples/survey.mjs', join(folder, 'night.flac'), '2000', '3000', join(folder, 'out')]
  const times = execFileSync(process.execPath, args, { encoding: 'utf8' })
    .match(/[\d.]+/g)
    .map(Number)

  expect(times).toHaveLength(4)
  // The level is measured in tenths of a second.
  ;[20, 21.5, 150, 151.5].forEach((time, i) => expect(Math.abs(times[i] - time)).toBeLessThanOrEqual(0.1))
  const clip = await read(join(folder, 'out', `call-${times[2].toFixed(2)}.wav`))
  expect(clip.equals(night.trim(times[2] - 0.25, times[3] + 0.25))).toBe(true)
  const rows = readFileSync(join(folder, 'out', 'band-energy.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
  const [first, second, third] = rows.map((row) => Number(row.split(',')[1]))
  const withCall = 10 * Math.log10(((0.2 ** 2 / 2) * 1.5) / 60)
  expect(first).toBeCloseTo(withCall, 1)
  expect(third).toBeCloseTo(withCall, 1)
  expect(second).toBeLessThan(withCall - 25)
  expect(readdirSync(join(folder, 'out'))).toContain('overview.html')
})

async function connect(rate) {
  const server = spawn(process.execPath, ['examples/speech-server.mjs', '0'])
  onTestFinished(() => void server.kill())
  const [greeting] = await once(createInterface(server.stdout), 'line')
  return request({ host: '127.0.0.1', port: /\d+/.exec(greeting)[0], method: 'POST', path: `/?rate=${rate}` })
}

test('the server gives each stretch of speech while the request is still open', async () => {
  const spans = [
    [1, 3],
    [6, 8],
  ]
  const talk = audioOfLevels([talker(spans, 10)])
    .resample(48_000)
    .convert('i16')
  const upload = await connect(48_000)
  const send = (audio) => [...audio.chunks(960)].forEach((piece) => upload.write(piece.toBytes()))

  send(talk.trim(0, 4.5))
  const [response] = await once(upload, 'response')
  const lines = createInterface(response)[Symbol.asyncIterator]()
  const segments = [JSON.parse((await lines.next()).value)]
  send(talk.trim(4.5))
  upload.end()
  for await (const line of lines) segments.push(JSON.parse(line))

  expect(segments).toHaveLength(2)
  const resampled = talk.resample(16_000, { quality: 'live' })
  segments.forEach(({ start, end, wav }, i) => {
    expect(Math.abs(start - spans[i][0])).toBeLessThan(0.5)
    expect(Math.abs(end - spans[i][1])).toBeLessThan(0.5)
    expect(decodeWav(Buffer.from(wav, 'base64')).equals(resampled.trim(start, end))).toBe(true)
  })
})

test('the server answers a wrong rate with the error as JSON', async () => {
  const [response] = await once((await connect('fast')).end(), 'response')
  const [line] = await once(createInterface(response), 'line')
  expect([response.statusCode, JSON.parse(line).error._tag]).toEqual([400, 'ParameterError'])
})
