import { describe, expect, test } from 'vitest'
import { audioOf, frameF1, inNoise, LINES, noise, scene } from './scenes.js'

const COMBINED = { method: 'combined' }
const sentences = scene(LINES, [1, 1.5, 0.7, 2.5, 1, 0.5, 2])
const words = scene(
  ['yes', 'no', 'six', 'stop', 'go', 'left'].map((word) => ['en-us', 175, word]),
  [0, 1, 0.6, 1, 2, 0.5, 0],
)
const unbroken = scene(LINES, [0, 0, 0, 0, 0, 0, 0])

describe.each(Object.entries({ white: 0, pink: 1, brown: 2 }))('in %s noise', (_, exponent) => {
  const background = noise(60 * 22_050, exponent, exponent + 1)

  test.each([20, 10])('combined finds sentences and words at %i dB SNR at any level and rate', (snrDb) => {
    for (const spoken of [sentences, words]) {
      const clip = inNoise(spoken, background, snrDb)
      const takes = [clip, clip.gain(-45).convert('i16'), clip.resample(16_000), clip.resample(48_000).toStereo()]
      for (const take of takes)
        expect(frameF1(take.voiceActivity(COMBINED), spoken.regions)).toBeGreaterThanOrEqual(0.9)
    }
    const telephone = inNoise(sentences, background, snrDb).resample(8000)
    expect(frameF1(telephone.voiceActivity(COMBINED), sentences.regions)).toBeGreaterThanOrEqual(0.9)
  })

  test.each([20, 10])('the default finds every sentence and word at %i dB SNR, and nothing else', (snrDb) => {
    for (const spoken of [sentences, words]) {
      const found = inNoise(spoken, background, snrDb).speechRegions()
      const overlapsOneOf = (others) => (one) => others.some(({ start, end }) => start < one.end && one.start < end)
      expect([spoken.regions.every(overlapsOneOf(found)), found.every(overlapsOneOf(spoken.regions))]).toEqual([
        true,
        true,
      ])
    }
    expect(frameF1(inNoise(sentences, background, snrDb).voiceActivity(), sentences.regions)).toBeGreaterThanOrEqual(
      0.9,
    )
  })

  // Brown noise crosses zero about as often as a vowel does.
  const methods = ['energy', 'spectrum', ...(exponent < 2 ? ['zeroCrossings'] : [])]
  test.each(methods)('%s alone finds sentences at 10 dB SNR', (method) => {
    const activity = inNoise(sentences, background, 10).voiceActivity({ method })
    expect(frameF1(activity, sentences.regions)).toBeGreaterThanOrEqual(0.9)
  })

  test('noise alone holds no speech, though it swells, fades or stops', () => {
    const gains = [
      () => 1,
      (seconds) => 10 ** ((2 * Math.sin(3 * seconds)) / 20),
      (seconds) => 10 ** (-seconds / 20),
      (seconds) => Math.floor(seconds / 5) % 2,
    ]
    for (const gainAt of gains) {
      const audio = audioOf(background.map((level, i) => 0.05 * level * gainAt(i / 22_050)))
      expect([audio.speechRegions(), audio.speechRegions(COMBINED)]).toEqual([[], []])
    }
  })

  test.each([Infinity, 20, 10])('a clip that is all speech is found at %d dB SNR', (snrDb) => {
    for (const spoken of [unbroken, scene([LINES[0]], [0, 0])]) {
      const audio = inNoise(spoken, background, snrDb)
      for (const options of [undefined, COMBINED]) expect(audio.voiceActivity(options).mean()).toBeGreaterThan(0.95)
    }
  })
})
