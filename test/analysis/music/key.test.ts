import { encode, open } from 'audio-samples'
import { expect, test } from 'vitest'
import { audioOfLevels } from '../../support/audio.js'
import { cadence, CADENCES, TIMBRES } from '../signals.mjs'

const RATE = 8000
const played = (name, tonic, seconds) =>
  audioOfLevels([cadence(CADENCES[name], { tonic, sampleRate: RATE, partials: TIMBRES.mellow, seconds })], 'f32', RATE)

test('a short loud passage in another key does not decide', () => {
  const piece = played('naturalMinor', 45, 1.2)
    .gain(-40)
    .concat(played('major', 51, 0.2))
  expect(piece.key()).toMatchObject({ tonic: 'A', mode: 'minor' })
})

test('the bass outweighs a louder part far above it', () => {
  const piece = played('minor', 40, 0.6)
    .gain(-12)
    .mix(played('major', 80, 0.6))
  expect(piece.key()).toMatchObject({ tonic: 'E', mode: 'minor' })
})

test('a stream gives the key of the value, and its chroma if it is told the tuning', async () => {
  const piece = played('minor', 50, 1.5)
  const stream = await open(await encode(piece, { format: 'wav' }))
  expect(await stream.key()).toEqual(piece.key())
  expect((await stream.chroma({ tuning: 0 })).toArray()).toEqual(piece.chroma({ tuning: 0 }).toArray())
  await expect(stream.chroma()).rejects.toThrow(/pass tuning: 0/)
})
