import { encodeWav, open } from 'audio-samples'
import { expect, test } from 'vitest'
import { audioOfLevels, levelsOf } from '../support/audio.js'

const COUNT = 1600
const levels = Array.from({ length: COUNT }, (_, i) => i / COUNT)
const streams = await Promise.all(levels.map((level) => open(encodeWav(audioOfLevels([[level]])))))

test('1,600 streams join, whichever way the calls nest', async () => {
  const fromTheLeft = streams.reduce((joined, next) => joined.concat(next))
  const fromTheRight = streams.reduceRight((joined, earlier) => earlier.concat(joined))
  for (const joined of [fromTheLeft, fromTheRight]) expect(levelsOf(await joined.collect())).toEqual([levels])
})

test('1,600 streams mix', async () => {
  const sum = streams.reduce((mixed, next) => mixed.mix(next, { weights: [1, 1] }))
  expect((await sum.collect()).at(0)).toBe(levels.reduce((total, level) => total + level))
})

test('a chain of 20,001 operations runs', async () => {
  let stream = streams[COUNT / 2]
  for (let i = 0; i <= 20_000; i++) stream = stream.scale(-1)
  expect((await stream.collect()).at(0)).toBe(-0.5)
})
