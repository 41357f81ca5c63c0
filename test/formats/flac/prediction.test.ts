// Subframes are built from known samples by the formulas of RFC 9639, section 9.2, in exact arithmetic.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { randomLevels } from '../../support/audio.js'
import * as S from '../codecs/support.js'

const FIXED = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]]
const MAX_RESIDUAL = 2n ** 31n - 1n
const widthOf = (value) => value.toString(2).length

/** The higher `longer` is, the smaller the Rice parameter, and so the longer the runs of zeros. */
function ricePartition(residuals, longer) {
  const folded = residuals.map((value) => (value < 0n ? -2n * value - 1n : 2n * value))
  const parameter = Math.min(30, Math.max(0, Math.max(...folded.map(widthOf)) - longer))
  const codeOf = (value) => [
    (1n << BigInt(parameter)) | BigInt.asUintN(parameter, value),
    Number(value >> BigInt(parameter)) + 1 + parameter,
  ]
  return [[parameter, 5], ...folded.map(codeOf)]
}

function subframe(wide, allBits, { fixedOrder, weights, shift, wasted = 0, partitionOrder = 0, longer = 1 }) {
  const [samples, bits] = [wide.map((sample) => sample >> BigInt(wasted)), allBits - wasted]
  const length = samples.length >> partitionOrder
  const isFixed = fixedOrder !== undefined
  const coefficients = isFixed ? FIXED[Math.min(fixedOrder, length)] : weights.slice(0, length)
  const order = coefficients.length
  const predicted = (i) => coefficients.reduce((sum, weight, j) => sum + BigInt(weight) * samples[i - 1 - j], 0n)
  const residuals = samples.map((sample, i) =>
    i < order ? 0n : sample - (predicted(i) >> BigInt(isFixed ? 0 : shift)),
  )
  const head = (kind) => [[kind, 7], wasted > 0 ? [2 ** wasted + 1, wasted + 1] : [0, 1]]
  const plain = (count) => samples.slice(0, count).map((sample) => [sample, bits])
  if (residuals.some((value) => value > MAX_RESIDUAL || value < -MAX_RESIDUAL)) return [...head(1), ...plain(Infinity)]
  const partition = (_, i) => ricePartition(residuals.slice(Math.max(order, i * length), (i + 1) * length), longer)
  return [
    ...head(isFixed ? 8 + order : 31 + order),
    ...plain(order),
    ...(isFixed ? [] : [[14, 4], [shift, 5], ...coefficients.map((weight) => [weight, 15])]),
    [1, 2],
    [partitionOrder, 4],
    ...Array.from({ length: 1 << partitionOrder }, partition).flat(),
  ]
}

/** What the subframes hold, each with its depth. */
function stored(channels, bits, assignment) {
  const plain = channels.map((samples) => [samples, bits])
  if (assignment < 8) return plain
  const [left, right] = channels
  const side = [left.map((sample, i) => sample - right[i]), bits + 1]
  const mid = [left.map((sample, i) => (sample + right[i]) >> 1n), bits]
  return { 8: [plain[0], side], 9: [side, plain[1]], 10: [mid, side] }[assignment]
}

function frameOf(channels, bits, assignment, codings, number = 0) {
  const subframes = stored(channels, bits, assignment).map((held, i) => subframe(...held, codings[i]))
  return S.flacFrame({ number, length: channels[0].length, assignment, subframes })
}

async function decoded(bytes, bits) {
  const planes = (await S.readStrictly(bytes)).convert('f64').toChannels()
  return planes.map((plane) => Array.from(plane, (level) => BigInt(level * 2 ** (bits - 1))))
}

const anyCoding = fc.record({
  fixedOrder: fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, fc.nat(4)),
  weights: fc
    .oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 32 }))
    .chain((order) => fc.array(fc.integer({ min: -16_384, max: 16_383 }), { minLength: order, maxLength: order })),
  shift: fc.oneof(fc.nat(15), fc.constant(15)),
  longer: fc.nat(7),
})

test('any predictor, Rice parameter, depth and channel assignment gives the samples back', async () => {
  const anyFrame = fc.record({
    bits: fc.constantFrom(8, 16, 24, 32),
    assignment: fc.constantFrom(0, 1, 2, 4, 8, 9, 10),
    partitionOrder: fc.nat(2),
    partitionLength: fc.integer({ min: 1, max: 70 }),
    headroom: fc.oneof(fc.constant(0), fc.nat(20)),
    wasted: fc.constantFrom(0, 0, 1, 3),
    codings: fc.array(anyCoding, { minLength: 5, maxLength: 5 }),
  })
  const check = async ({ bits, assignment, partitionOrder, partitionLength, headroom, wasted, codings }) => {
    // One more low bit is clear than is stated, so that the mid channel has as many wasted bits as the others.
    const sampleOf = (level) =>
      (BigInt(Math.floor(level * 2 ** (bits - 1))) >> BigInt(headroom)) & (wasted ? -2n << BigInt(wasted) : -1n)
    const channels = Array.from({ length: assignment < 8 ? assignment + 1 : 2 }, (_, channel) =>
      Array.from(randomLevels(partitionLength << partitionOrder, channel + 1), sampleOf),
    )
    const frame = frameOf(
      channels,
      bits,
      assignment,
      codings.map((coding) => ({ ...coding, partitionOrder, wasted })),
    )
    expect(await decoded(S.join(S.flacHead({ bits, channels: channels.length }), frame), bits)).toEqual(channels)
  }
  await fc.assert(fc.asyncProperty(anyFrame, check), { numRuns: 400 })
})

test('the largest products of 32 terms cancel exactly', async () => {
  const left = Array.from({ length: 80 }, (_, i) => 2n ** 31n - 1n - BigInt(i % 7))
  const right = left.map((sample, i) => BigInt(i % 5) - sample)
  const weights = [...Array(17).fill(16_383), ...Array(15).fill(-16_383)]
  const frame = frameOf([left, right], 32, 8, Array(2).fill({ weights, shift: 15 }))
  expect(frame.length).toBeLessThan(80 * 8)
  expect(await decoded(S.join(S.flacHead({ bits: 32, channels: 2 }), frame), 32)).toEqual([left, right])
})

test.each([1, 2])(
  'with %i channels, a prediction that leaves the range is damage, though the CRC agrees',
  async (count) => {
    const ones = Array(count).fill(Array(200).fill(1n))
    const sound = (number) => frameOf(ones, 16, count - 1, Array(count).fill({ fixedOrder: 1 }), number)
    const quiet = subframe(ones[0], 16, { fixedOrder: 1 })
    const justOver = subframe([...ones[0].slice(1), 32_768n], 16, { fixedOrder: 1 })
    // Each sample is 16,383 times the one before, which passes every number that a float can hold.
    const exploding = [[32 << 1, 8], [1, 16], [14, 4], [0, 5], [16_383, 15], [0, 10], ...Array(199).fill([1, 1])]
    for (const bad of [justOver, exploding]) {
      const frame = S.flacFrame({ number: 1, length: 200, subframes: [quiet, bad].slice(-count) })
      const audio = await S.readDamaged(S.join(S.flacHead({ channels: count }), sound(0), frame, sound(2)), /damaged/)
      expect([...audio.channelData(count - 1)]).toEqual([1, 0, 1].flatMap((sample) => Array(200).fill(sample)))
    }
  },
)
