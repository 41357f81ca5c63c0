// Files joined end to end, as speech services send them, and live input.
import { AudioSamples, decodeWav, encode, encodeWav, info, open, read } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { expectRejection, randomAudio } from '../../support/audio.js'

const clipOf = (frames, seed, rest) => randomAudio({ frames, seed, dtype: 'i16', sampleRate: 16_000, ...rest })
const quietly = { onWarning() {} }
const piped = async (clip, format = 'wav') =>
  new Uint8Array(
    await new Response(
      clip
        .toStream()
        .mapBlocks((block) => block)
        .encode({ format }),
    ).arrayBuffer(),
  )
const tagged = { metadata: { tags: { title: 'One' } } }
const withZeroSizes = (clip) => encodeWav(clip).fill(0, 4, 8).fill(0, 40, 44)
const ID3V1 = Buffer.from('TAG'.padEnd(128, '\0'))

async function* split(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
}

const WRITERS = {
  whole: (clip) => encodeWav(clip, tagged),
  'from a pipe': (clip) => piped(clip),
  'with sizes of zero': withZeroSizes,
  'each with a tag after it': (clip) => Buffer.concat([encodeWav(clip), ID3V1]),
  RF64: (clip) => encode(clip, { format: 'rf64' }),
  AIFF: (clip) => encode(clip, { format: 'aiff' }),
  'AIFF from a pipe': (clip) => piped(clip, 'aiff'),
}

describe.each(Object.entries(WRITERS))('joined files, %s', (name, writer) => {
  const join = async (clips) => Buffer.concat(await Promise.all(clips.map(writer)))

  test('are read whole from bytes, from a pipe and live, and info agrees', async () => {
    const lengths = fc.array(fc.oneof(fc.integer({ min: 1, max: 99 }), fc.integer({ min: 130_000, max: 200_000 })), {
      minLength: 2,
      maxLength: 4,
    })
    const property = fc.asyncProperty(
      lengths,
      fc.constantFrom('u8', 'i16'),
      fc.constantFrom(1001, 70_000),
      async (frames, dtype, size) => {
        // Where the size is zero, nothing tells a pad byte from an 8-bit sample.
        fc.pre(dtype === 'i16' || name !== 'with sizes of zero')
        const clips = frames.map((length, seed) => clipOf(length, seed + 1, { dtype }))
        const [bytes, wanted] = [await join(clips), AudioSamples.concat(clips)]
        expect((await read(bytes, quietly)).equals(wanted)).toBe(true)
        expect((await read(split(bytes, size), quietly)).equals(wanted)).toBe(true)
        if (!name.includes('AIFF')) expect(decodeWav(bytes, quietly).equals(wanted)).toBe(true)
        // Live input does not look for a pad byte after samples of an unknown size.
        if (dtype === 'i16') {
          const live = await open(split(bytes, size), { ...quietly, live: true })
          expect((await live.collect()).equals(wanted)).toBe(true)
        }
        const { frameCount, warnings } = await info(bytes)
        expect(frameCount).toBe(wanted.frameCount)
        expect(warnings).toContainEqual(expect.stringMatching(/joined end to end/))
      },
    )
    await fc.assert(property, { numRuns: 12 })
  })

  test('give a range that crosses the joins', async () => {
    const clips = [1, 2, 3].map((seed) => clipOf(16_000, seed))
    const [bytes, options] = [await join(clips), { ...quietly, start: 1.5, end: 2.25 }]
    const wanted = AudioSamples.concat(clips).trim(1.5, 2.25)
    expect((await read(bytes, options)).equals(wanted)).toBe(true)
    expect((await read(split(bytes, 999), options)).equals(wanted)).toBe(true)
    if (!name.includes('AIFF')) expect(decodeWav(bytes, options).equals(wanted)).toBe(true)
  })
})

test('a change of rate is refused, and a change of channels needs the channels option', async () => {
  const [mono, stereo] = [clipOf(99, 1), clipOf(99, 2, { channels: 2 })]
  const join = (...clips) => Buffer.concat(clips.map((clip) => encodeWav(clip)))
  await expectRejection(
    read(join(mono, mono.withSampleRate(8000)), quietly),
    'UnsupportedError',
    /16000 Hz to .* 8000 Hz/,
  )
  await expectRejection(read(join(mono, stereo), quietly), 'UnsupportedError', /channels: 2/)
  const wanted = mono.toStereo().concat(stereo)
  for (const source of [join(mono, stereo), split(join(mono, stereo), 50)]) {
    expect((await read(source, { ...quietly, channels: 2 })).equals(wanted)).toBe(true)
  }
})

test('a damaged last header loses nothing before it, and says so', async () => {
  const warnings = []
  const bytes = Buffer.concat([encodeWav(clipOf(99, 1)), encodeWav(clipOf(99, 2)).subarray(0, 30)])
  expect((await read(bytes, { onWarning: (text) => warnings.push(text) })).equals(clipOf(99, 1))).toBe(true)
  expect(warnings).toContainEqual(expect.stringMatching(/at byte 242 has a damaged header/))
})

test.each(['whole', 'from a pipe', 'with sizes of zero', 'AIFF from a pipe'])(
  'live input, %s, stays under 0.25 s behind its bytes',
  async (name) => {
    const clips = [1, 2].map((seed) => clipOf(32_000, seed))
    const bytes = Buffer.concat(await Promise.all(clips.map(WRITERS[name])))
    let [sent, received, behind] = [0, 0, 0]
    async function* arriving() {
      for await (const piece of split(bytes, 640)) {
        behind = Math.max(behind, sent / 2 - received)
        sent += piece.length
        yield piece
      }
    }
    for await (const block of (await open(arriving(), { ...quietly, live: true })).blocks(16))
      received += block.frameCount
    expect(received).toBe(64_000)
    expect(behind).toBeLessThan(4000)
  },
)
