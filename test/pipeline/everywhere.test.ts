// Runs every operation and meter on a value, on a stream in odd block sizes and, where it can, in a processor. The
// arguments come from the table in ../rules/cases, which must have every method.
import { AudioError, AudioSamples, AudioStream, createProcessor, open } from 'audio-samples'
import { describe, expect, test } from 'vitest'
import { randomAudio } from '../support/audio.js'
import { isPlainObject } from '../support/spoil.js'

const cases = Object.assign(
  {},
  ...Object.values(import.meta.glob('../rules/cases/*.ts', { eager: true, import: 'cases' })),
)

const names = (text) => text.split(' ')

/** A method that is not on streams must have its reason here. */
const VALUE_ONLY = {
  'gives or compares the samples themselves': names(
    'toBytes toCsv toJSON toNpy toTransferable toAudioBuffer toStream channelData toChannels toInterleaved toPlanar at copyInto withSamples equals closeTo copy toString reduce',
  ),
  'asks about the format, which a stream has as properties': names(
    'hasDType hasChannels hasSampleRate isMono isStereo',
  ),
  'a stream has blocks() and segments() instead': names('samples frames channels chunks windows split splitOnSilence'),
  'needs the whole clip at once': names(
    'crossCorrelation autocorrelation delayTo alignTo correlation mse snrDb cqt fft hpss coherence crossSpectrum transferFunction deconvolve siSdr reverberation addNoise trimSilence spectrum envelope median percentile reverse repeat applyWindow removeSilence',
  ),
  'its result is as large as the audio': names('gainReduction'),
}
const STREAM_ONLY = names('write encode blocks mapBlocks collect measure speechSegments close')

/** With the table's arguments these read their input twice, or hold all of it. */
const NOT_LIVE = names('normalize normalizeLoudness removeDc')

/** Arguments that reach across many blocks, where those of the table suit only a very short clip. */
const LONGER = {
  trim: () => [0.3, 8.5],
  fadeIn: () => [5, 'equalPower'],
  fadeOut: () => [5, (p) => p * p],
  fir: () => [Array.from({ length: 300 }, (_, i) => 0.1 / (i + 1))],
  convolve: (audio) => [audio.take(3000).scale(0.01), { mode: 'same' }],
  concat: (audio) => [audio, { crossfade: 4.5, curve: 'equalPower' }],
  fitFrames: () => [FRAMES + 70],
  padTo: () => [10, { side: 'end', value: 0.25 }],
  tail: () => [40_000],
  take: () => [40_000],
  skip: () => [40_000],
  remove: () => [1, 7],
  onRange: () => [1, 7, (part) => part.reverse().skip(9).scale(3)],
  mapWindows: () => [1500, 400, (part, index) => part.scale(index % 4)],
  multiply: (audio) => [audio.reverse()],
  segments: () => [1.5, { overlap: 0.25 }],
  compress: (audio) => [{ lookahead: 0.01, sidechain: audio.reverse() }],
  gain: () => [9],
  pitchTrack: () => [{ fMin: 200, fMax: 500, channel: 0 }],
  lowpass: () => [900],
}
const FRAMES = 70_001

const methodsOf = ({ prototype }) => Object.getOwnPropertyNames(prototype).filter((name) => name !== 'constructor')
const shared = methodsOf(AudioSamples).filter((name) => Object.hasOwn(AudioStream.prototype, name))

function piecesOf(audio, sizes) {
  const pieces = []
  for (let at = 0; at < audio.frameCount; at += pieces.at(-1).frameCount) {
    pieces.push(audio.skip(at).take(sizes[pieces.length % sizes.length]))
  }
  return pieces
}

/** Everything that can be seen of a result, with streams run and iterables walked. */
async function contents(given) {
  const result = await given
  if (result instanceof AudioStream) return contents(result.collect())
  if (AudioSamples.is(result)) return [String(result), Buffer.from(result.toPlanar().buffer).toString('base64')]
  if (typeof result?.toJSON === 'function') return JSON.stringify(result)
  if (isPlainObject(result) && !result[Symbol.asyncIterator] && !result[Symbol.iterator]) {
    return contents(Object.entries(result))
  }
  if (typeof result !== 'object' || ArrayBuffer.isView(result)) return result
  const items = []
  for await (const item of result) items.push(await contents(item))
  return items
}

test('every method is on both values and streams, or is listed', () => {
  expect(
    methodsOf(AudioSamples)
      .filter((name) => !shared.includes(name))
      .sort(),
  ).toEqual(Object.values(VALUE_ONLY).flat().sort())
  expect(
    methodsOf(AudioStream)
      .filter((name) => !shared.includes(name))
      .sort(),
  ).toEqual([...STREAM_ONLY].sort())
  expect(shared.filter((name) => !cases[name])).toEqual([])
})

describe.each(shared)('%s', (name) => {
  const { channels = 2, sampleRate = 8000, dtypes, args = () => [] } = cases[name] ?? {}
  const call = (input, audio) => input[name](...(LONGER[name] ?? args)(audio))
  const inputOf = (dtype) =>
    randomAudio({
      frames: FRAMES,
      channels,
      sampleRate,
      dtype: dtypes?.includes(dtype) === false ? dtypes.at(-1) : dtype,
      amplitude: 0.5,
    })

  test.each([
    ['i16', [1009, 1, 333]],
    ['f32', [40_000, 7]],
    ['f64', [4097]],
  ])("a stream of %s in blocks of %j gives the value's bits", async (dtype, sizes) => {
    const audio = inputOf(dtype)
    const wanted = await contents(call(audio, audio))
    expect(await contents(call(await open(piecesOf(audio, sizes)), audio))).toEqual(wanted)
    if (dtype !== 'f32') return
    // This stream does not know its length, and the next one does.
    expect(
      await contents(
        call(
          audio.toStream().mapBlocks((block) => block, 1237),
          audio,
        ),
      ),
    ).toEqual(wanted)
    const known = call(audio.toStream(), audio)
    if (known instanceof AudioStream) expect([undefined, call(audio, audio).frameCount]).toContain(known.frameCount)
    expect(await contents(known)).toEqual(wanted)
  })

  test("a processor gives the value's bits within its latency, or is refused at once", async () => {
    const audio = inputOf('f32')
    const wanted = call(audio, audio)
    const create = () => createProcessor({ sampleRate, channels, dtype: audio.dtype }, (input) => call(input, audio))
    if (NOT_LIVE.includes(name)) return expect(create).toThrow(expect.objectContaining({ _tag: 'UnsupportedError' }))
    if (!AudioSamples.is(wanted)) {
      const notAStream = (input) => {
        const result = call(input, audio)
        result.catch?.(() => {})
        return result
      }
      return expect(() => createProcessor({ sampleRate, channels, dtype: audio.dtype }, notAStream)).toThrow(AudioError)
    }
    const processor = create()
    const outputs = []
    let behind = 0
    let heldBack = 0
    for (const piece of piecesOf(audio, [160, 1, 128, 997])) {
      outputs.push(processor.push(piece))
      behind += piece.duration - (outputs.at(-1)?.duration ?? 0)
      heldBack = Math.max(heldBack, behind)
    }
    const joined = AudioSamples.concat([...outputs, processor.flush()].filter(Boolean))
    expect(joined.equals(wanted)).toBe(true)
    const keepsDuration = Math.abs(wanted.duration - audio.duration) < 0.001
    if (keepsDuration) expect(heldBack).toBeLessThanOrEqual(processor.latency + 1e-9)
  })
})
