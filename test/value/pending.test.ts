// Steps that wait in a value until it is read must not show in any way.
import { AudioSamples, decodeWav, encode, encodeWav, read } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { PendingPlane } from '../../src/kernels/pending.js'
import { blockOf } from '../../src/value/value.js'
import { audioOfLevels, BITS, DTYPES, levelOf, levelsOf, randomAudio, rawOf } from '../support/audio.js'

const isPending = (audio) => blockOf(audio).some((plane) => plane instanceof PendingPlane)

/** A view of a much larger buffer is never kept alive by a pending step, so the next step is computed at its call. */
function withNextStepForced(audio) {
  const { frameCount } = audio
  const forced = audio.repeat(9).slice(0, frameCount)
  expect(isPending(forced.scale(1))).toBe(false)
  return forced
}

const number = (min, max) => fc.double({ min, max, noNaN: true })
const curve = fc.constantFrom(
  'linear',
  'exponential',
  'logarithmic',
  'smoothstep',
  'equalPower',
  (p) => 3 * p,
  () => NaN,
)
const call = (name, ...args) => fc.tuple(fc.constant(name), fc.tuple(...args))

const anyCall = fc.oneof(
  call('gain', number(-30, 12)),
  call('scale', fc.oneof(number(-2, 2), fc.constantFrom(0, -1, 1, 1e30, 1e-42, 1e300))),
  call('negate'),
  call('fadeIn', number(0, 0.7), curve),
  call('fadeOut', number(0, 0.7), curve),
  call('convert', fc.constantFrom(...DTYPES)),
  call(
    'normalize',
    fc.record({ method: fc.constantFrom('peak', 'minmax', 'mean', 'zscore'), perChannel: fc.boolean() }),
  ),
  call('normalize', fc.record({ method: fc.constantFrom('peak', 'rms'), targetDb: number(-20, 3) })),
  call('skip', fc.nat(50)),
  call('selectChannels', fc.constant([1, 0])),
  call('clip', fc.constant(-0.5), fc.constant(0.7)),
)

const anyInput = fc
  .record({
    frames: fc.constantFrom(61, 1000, 4099, 9001),
    dtype: fc.constantFrom(...DTYPES),
    amplitude: fc.constantFrom(0, 0.01, 0.5, 1, 1.5),
    seed: fc.nat(99),
  })
  .map((shape) => randomAudio({ ...shape, channels: 2 }))

/** All that a caller can see of a chain's end: its bits and its count, or its error. */
function outcomeOf(audio, calls, prepare) {
  try {
    const result = calls.reduce((value, [name, args]) => prepare(value)[name](...args), audio)
    const bytes = Buffer.from(result.toPlanar().buffer).toString('base64')
    return { summary: String(result), stats: result.stats(), inF64: result.convert('f64').rms(), bytes }
  } catch (error) {
    if (error.name !== 'AudioError') throw error
    return { tag: error._tag, message: error.message }
  }
}

test('a chain gives the same bits, errors and count with its steps deferred and with each forced', () => {
  const seen = { errors: 0, clipped: 0, pending: 0 }
  fc.assert(
    fc.property(anyInput, fc.array(anyCall, { minLength: 1, maxLength: 12, size: 'max' }), (audio, calls) => {
      const deferred = outcomeOf(audio, calls, (value) => ((seen.pending += isPending(value)), value))
      expect(deferred).toEqual(outcomeOf(audio, calls, withNextStepForced))
      seen.errors += 'tag' in deferred
      seen.clipped += /saturated/.test(deferred.summary)
    }),
    { numRuns: 400 },
  )
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(30)
})

test.each(DTYPES)('each pending step on %s rounds as the conversion rule says', (dtype) => {
  const audio = randomAudio({ frames: 4101, dtype, amplitude: 0.4 })
  const round = dtype === 'f32' || BITS[dtype] <= 16 ? Math.fround : (x) => x
  const times = (level, factor) => levelOf(rawOf(round(level * round(factor)), dtype), dtype)
  const result = audio.scale(0.3).scale(-7).slice(3).scale(0.9)
  expect(isPending(result)).toBe(true)
  expect(levelsOf(result)[0]).toEqual(
    levelsOf(audio)[0]
      .slice(3)
      .map((level) => [0.3, -7, 0.9].reduce(times, level)),
  )
})

test('16-bit audio read as f32 stays 16 bits in memory, and so do its gains and fades', async () => {
  const stored = randomAudio({ frames: 5000, channels: 2, dtype: 'i16' })
  const [wav, flac] = [encodeWav(stored), await encode(stored, { format: 'flac' })]
  const options = { dtype: 'f32' }
  for (const audio of [decodeWav(wav, options), await read(wav, options), await read(flac, options)]) {
    const result = audio.gain(3).trim(0.1).normalize().fadeOut(0.1).negate()
    result.stats()
    expect(blockOf(result).map((plane) => plane.stored.constructor)).toEqual([Int16Array, Int16Array])
    expect(levelsOf(audio)).toEqual(levelsOf(stored))
  }
})

test('a step that may clip or overflow is made at the call', () => {
  const loud = audioOfLevels([[0.1, 0.75]], 'i16')
  expect([isPending(loud.scale(1.3)), isPending(loud.scale(1.4)), loud.scale(1.4).saturated]).toEqual([true, false, 1])
  expect(() => loud.convert('f32').scale(1e30).scale(1e30)).toThrow(/^scale: .*Infinity/)
})

test('the list of steps is capped', () => {
  let audio = randomAudio({ frames: 100 })
  for (let i = 0; i < 50; i++) {
    audio = audio.scale(0.99)
    expect(blockOf(audio)[0].steps?.length ?? 0).toBeLessThanOrEqual(8)
  }
})

test('a short result does not keep a long recording alive, and a narrower dtype frees the wider one', () => {
  const long = randomAudio({ frames: 10_000 })
  expect(blockOf(long.slice(0, 100).gain(-1))[0].buffer.byteLength).toBe(400)
  expect(blockOf(long.convert('i16'))[0]).toBeInstanceOf(Int16Array)
})

test("a caller's curve is called at the fade, once a frame, and never when the value is read", () => {
  let calls = 0
  const faded = AudioSamples.fromChannels(
    [
      [1, 1, 1, 1],
      [1, 1, 1, 1],
    ],
    { sampleRate: 4 },
  ).fadeIn(0.5, (p) => (calls++, p))
  expect([calls, levelsOf(faded)[1], calls]).toEqual([2, [0, 0.5, 1, 1], 2])
})

test('pending steps are computed once for the calls that need whole arrays', () => {
  const audio = randomAudio({ frames: 100 }).gain(-3).toStereo()
  audio.at(0)
  const [left, right] = blockOf(audio)
  expect([left.constructor, left === right]).toEqual([Float32Array, true])
})
