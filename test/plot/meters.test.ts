import { AudioSamples, encodeWav, open, whiteNoise } from 'audio-samples'
import { report } from 'audio-samples/plot'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { CLIPS, envelopeMeter, SLOT } from '../../src/plot/meters/envelope.js'
import { meanSpectrumMeter } from '../../src/plot/meters/mean-spectrum.js'
import { PooledColumns } from '../../src/plot/meters/pooled-columns.js'
import { reportOfStream } from '../../src/plot/report.js'
import { signalOf } from '../../src/value/signal.js'

/** Feeds mono samples to a meter as a stream of unknown length would, `size` at a time. */
function inBlocks(samples, size, define) {
  const meter = define({ ...signalOf(AudioSamples.fromMono(samples, { sampleRate: 8000 })), frameCount: undefined })
  for (let start = 0; start < samples.length; start += size) meter.push([samples.subarray(start, start + size)])
  return meter.finish()
}

test('columns hold the greatest of their items, however they grew', () => {
  const property = fc.property(fc.array(fc.integer(), { minLength: 1, maxLength: 100 }), (items) => {
    const columns = new PooledColumns(1, 8)
    items.forEach((item, i) => {
      columns.growTo(i + 1)
      columns.keep(i, 0, item)
    })
    const size = 2 ** Math.max(0, Math.ceil(Math.log2(items.length / 8)))
    const length = Math.ceil(items.length / size)
    const wanted = Array.from({ length }, (_, i) => Math.max(...items.slice(i * size, (i + 1) * size)))
    expect([...columns.values.subarray(0, columns.count)]).toEqual(wanted)
  })
  fc.assert(property, { seed: 13 })
})

test('a run at full scale is clipping even when blocks split it', () => {
  const clipping = (...samples) =>
    inBlocks(Float32Array.from(samples), 2, (input) => envelopeMeter(input, 1)).greatest(SLOT.clippedHigh, 0, 5)
  expect([clipping(0, 1, 1, 1, 0), clipping(1, 1, 0, 1, 1)].map((value) => value === CLIPS)).toEqual([true, false])
})

test.each([1, 1e-200, 1e200])('the mean spectrum at a scale of %d is that of a direct transform', (scale) => {
  const plain = Float64Array.from({ length: 21 }, (_, i) => Math.sin(i * i) * (i + 1))
  // Windows of 8 every 4 frames, and a last one that ends with the audio.
  const starts = [0, 4, 8, 12, 13]
  const wanted = [0, 1, 2, 3, 4].map((bin) => {
    const part = (start, wave) =>
      plain.subarray(start, start + 8).reduce((sum, x, i) => sum + x * wave((Math.PI * bin * i) / 4), 0)
    const power = starts.reduce((sum, start) => sum + part(start, Math.cos) ** 2 + part(start, Math.sin) ** 2, 0) / 5
    return 10 * Math.log10(power / (bin % 4 === 0 ? 64 : 16)) + 20 * Math.log10(scale)
  })
  for (const size of [3, 21]) {
    const samples = plain.map((x) => x * scale)
    const [levels] = inBlocks(samples, size, (input) => meanSpectrumMeter(input, 8, new Float64Array(8).fill(1)))
    wanted.forEach((level, bin) => expect(levels[bin]).toBeCloseTo(level, 8))
  }
})

test.each([
  ['short stereo that clips', { duration: 0.5, channels: 2, dtype: 'f32' }, 2],
  ['audio that fills the columns several times', { duration: 100, dtype: 'i16' }, 0.5],
])('a stream that runs once, in odd blocks, gives the report of its value: %s', async (_, options, gain) => {
  const audio = whiteNoise({ ...options, sampleRate: 8000, seed: 1 })
    .normalize()
    .fadeIn(0.4)
    .scale(gain)
  const stream = await open(new Response(encodeWav(audio, { onClip: 'ignore' })))
  const given = { playerDuration: 5, codec: 'WAV' }
  const streamed = await reportOfStream(
    stream.mapBlocks((block) => block, 4999),
    given,
    {},
  )
  expect(streamed.toHtml() === report(audio, given).toHtml()).toBe(true)
  expect(streamed.toHtml()).toContain('>Codec</th><td>WAV<')
})
