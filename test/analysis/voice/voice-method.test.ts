import { encode, open } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { speechRegions } from '../../../src/analysis/voice/voice-activity.js'
import { audioOfLevels, randomLevels } from '../../support/audio.js'
import { anySizes, measureInBlocks } from '../../support/blocks.js'
import { talker } from './talker.js'

const RATE = 8000
const SPANS = [
  [1, 2.1],
  [3.5, 4.6],
]
const levels = talker(SPANS, 5.5)
const clip = audioOfLevels([levels], 'f32', RATE)

/** A region holds its speech, with less than `most` seconds to spare at either end. */
function expectSpeech(regions, most) {
  expect(regions).toHaveLength(SPANS.length)
  const spare = regions.flatMap(({ start, end }, i) => [SPANS[i][0] - start, end - SPANS[i][1]])
  expect(Math.min(...spare)).toBeGreaterThan(-0.05)
  expect(Math.max(...spare)).toBeLessThan(most)
}

test.each([4000, 6000, 8000, 11_025, 44_100, 96_000])('the default finds a talker at %d Hz', (sampleRate) => {
  const audio = clip.resample(sampleRate)
  expectSpeech(audio.speechRegions(), sampleRate < 6000 ? 0.5 : 0.35)
  expect(audio.speechRegions({ method: 'voice' })).toEqual(audio.speechRegions())
})

test('neither the level, an offset nor a second channel in opposite phase changes anything', () => {
  const wanted = clip.speechRegions()
  for (const db of [-140, -60, 600]) expect(clip.convert('f64').gain(db).speechRegions()).toEqual(wanted)
  expect(clip.map((level) => level / 100 + 0.5).speechRegions()).toEqual(wanted)
  const opposed = audioOfLevels([levels, levels.map((level) => -level)], 'f32', RATE)
  expect(opposed.speechRegions()).toEqual(wanted)
  expect(opposed.speechRegions({ channel: 'mix' })).toEqual([])
})

test.each([
  ['beeps', (time) => Math.sin(2 * Math.PI * 1000 * time)],
  ['bursts of noise', (_, noise) => noise],
  ['knocks', (time, noise) => noise * Math.exp(-60 * (time % 0.25))],
])('%s are sound, but not speech', (_, sound) => {
  const isOn = (time) => SPANS.some(([start, end]) => time >= start && time < end)
  const made = randomLevels(5.5 * RATE).map(
    (noise, i) => 0.002 * noise + (isOn(i / RATE) ? sound(i / RATE, noise) / 2 : 0),
  )
  const audio = audioOfLevels([made], 'f32', RATE)
  expect(audio.speechRegions({ method: 'energy' })).toHaveLength(2)
  expect(audio.speechRegions()).toEqual([])
})

test('there is a value for every 10 ms begun, however short the audio', () => {
  for (const frames of [1, 79, 80, 81, 319, 320, 321, 2100]) {
    expect(clip.slice(0, frames).voiceActivity().shape).toEqual([Math.ceil(frames / 80)])
  }
})

test('the regions do not depend on the blocks', () => {
  const stereo = audioOfLevels([levels, levels.toReversed()], 'i16', RATE)
  const options = fc.record({
    method: fc.constantFrom('voice', 'combined', 'zeroCrossings'),
    channel: fc.constantFrom(undefined, 1, 'mix'),
    minSilence: fc.constantFrom(0, 0.2),
  })
  fc.assert(
    fc.property(options, anySizes, (given, sizes) => {
      expect(measureInBlocks((input) => speechRegions(input, given), stereo, sizes)).toEqual(
        stereo.speechRegions(given),
      )
    }),
    { numRuns: 12 },
  )
})

test('a stream gives the results of the value', async () => {
  const stream = await open(await encode(clip, { format: 'wav' }))
  expect(await stream.speechRegions()).toEqual(clip.speechRegions())
  expect((await stream.voiceActivity()).toJSON()).toEqual(clip.voiceActivity().toJSON())
})
