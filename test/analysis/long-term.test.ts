import { open } from 'audio-samples'
import { expect, test } from 'vitest'
import { randomAudio } from '../support/audio.js'

const options = { segmentSize: 64, overlap: 16 }

test.each([
  [2063, 2],
  [2064, 3],
])('of %i frames, each of the %i columns is the psd of its interval', (frames, columns) => {
  const audio = randomAudio({ frames, dtype: 'f64' })
  const matrix = audio.longTermSpectrogram({ interval: 0.125, ...options })
  const parts = [...audio.chunks(1000)].slice(0, columns)
  const wanted = parts.map((part) => part.psd(options).toArray())
  expect(matrix.shape).toEqual([33, columns])
  expect(Array.from(matrix.toArray())).toEqual(
    Array.from({ length: 33 }, (_, bin) => wanted.map((psd) => psd[bin])).flat(),
  )
})

test('waveformPeaks are the least and greatest level of each interval, the short last one too', async () => {
  const audio = randomAudio({ frames: 2003, channels: 2, dtype: 'i16' })
  const parts = [...audio.channel(1).chunks(1000)].map((part) => [...part.samples()])
  const { min, max } = await (await open([...audio.chunks(77)])).waveformPeaks({ interval: 0.125, channel: 1 })
  expect(Array.from(min.toArray())).toEqual(parts.map((levels) => Math.min(...levels)))
  expect(Array.from(max.toArray())).toEqual(parts.map((levels) => Math.max(...levels)))
})
