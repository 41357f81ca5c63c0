import { info } from 'audio-samples'
import { expect, test } from 'vitest'
import { carryMetadata } from '../../src/cli/jobs/metadata.js'
import { bytesOf, chunk, le, wav } from '../support/chunks.js'

const input = { dtype: 'i16', sampleRate: 38_400, channelCount: 1 }

function carry(metadata, flags, output = {}) {
  const warnings = []
  const carried = carryMetadata(metadata, { input, output: { ...input, ...output }, flags }, (text) =>
    warnings.push(text),
  )
  return { ...carried, warnings: warnings.join() }
}

test('chapters are clipped to the range, and the tags that spelled them go quietly', () => {
  const chapters = ['A', 'B', 'C', 'D'].map((title, i) => ({ start: 2 * i, end: 2 * i + 2, title }))
  expect(carry({ chapters, tags: { CHAPTER001: '00:00:00.000' } }, { start: 2, end: 5 })).toEqual({
    chapters: [
      { start: 0, end: 2, title: 'B' },
      { start: 2, end: 3, title: 'C' },
    ],
    warnings: '',
  })
})

test('GUANO follows the range and the rate, in real time', () => {
  const guano = { TE: '10', Timestamp: '2024-12-31T23:59:59.9+02:00', Length: '3', Samplerate: '384000', Make: 'M' }
  expect(carry({ guano }, {}).guano).toEqual(guano)
  expect(carry({ guano }, { start: 5 }, { sampleRate: 19_200, frameCount: 25 * 19_200 }).guano).toEqual({
    ...guano,
    Timestamp: '2025-01-01T00:00:00.400+02:00',
    Length: '2.5',
    Samplerate: '192000',
  })
  expect(carry({ guano: { Timestamp: 'dusk' } }, { start: 1 })).toEqual({
    warnings: expect.stringMatching(/guano.Timestamp/),
  })
})

test('extras go when they become untrue', async () => {
  const { metadata } = await info(wav({}, le(2, 1), ...['PEAK', 'cart', 'wamd'].map((id) => chunk(id, bytesOf('ab')))))
  expect(carry(metadata, {}).warnings).toBe('')
  expect(carry(metadata, { normalize: -1 }).warnings).toMatch(/: the 'PEAK' chunk$/)
  expect(carry(metadata, { start: 1 }).extras.map(({ name }) => name)).toEqual(["the 'wamd' chunk"])
})
