// The work that every runtime does. Each result becomes a SHA-256 of its bits, under the name of its job.
import * as library from 'audio-samples'
import * as A from 'audio-samples/fp'
import { report, waveform } from 'audio-samples/plot'
import { cases } from './cases.mjs'

const { AudioSamples, encode, info, open, read } = library
const DTYPES = ['u8', 'i16', 'i24', 'i32', 'f32', 'f64']
const sampleRate = 22_050

async function sha256(bytes) {
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes))
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, '0')).join('')
}

/** Everything that can be seen of a result. A number's text is exact, but for the sign of zero. */
async function contents(value) {
  if (typeof value === 'function') return 'function'
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value)
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return sha256(value)
  if (AudioSamples.is(value)) return contents([String(value), value.toPlanar()])
  if (value.real) return contents([value.real(), value.imag(), value.phase(), value.inverse()])
  if (value.toArray) return contents([value.shape, value.toArray(), value.times, value.frequencies])
  return Promise.all((value[Symbol.iterator] ? [...value] : Object.entries(value)).map(contents))
}

export const digest = async (value) => sha256(new TextEncoder().encode(JSON.stringify(await contents(value))))

/** Notes in noise, made with nothing but arithmetic, which is the same everywhere. */
export function testAudio({ frames = 1.5 * sampleRate, channels = 2, rate = sampleRate } = {}) {
  let state = 1
  const noise = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647 - 0.5
  const note = (i, period) => (Math.abs((i % period) / period - 0.5) - 0.25) * (1 - (i % 5000) / 5000)
  const channel = (_, c) => Array.from({ length: frames }, (_, i) => 2 * note(i, 50 + 25 * c) + 0.05 * noise())
  return AudioSamples.fromChannels(Array.from({ length: channels }, channel), { sampleRate: rate })
}

export async function mainJob(source, dtype = 'f32') {
  const take = await read(source, { dtype })
  const clip = take.trim(0.1, 1.3).normalize({ targetDb: -1 }).fadeIn(0.05, 'equalPower').fadeOut(0.5, 'logarithmic')
  const mixed = clip.mix(take, { length: 'shortest' }).toMono()
  return { stats: mixed.stats(), clip: mixed.resample(16_000) }
}

function coreJobs(wav) {
  const jobs = DTYPES.map((dtype) => [
    `main job in ${dtype}`,
    async () => {
      const { stats, clip } = await mainJob(wav, dtype)
      return [stats, await encode(clip, { format: 'wav', onClip: 'ignore' })]
    },
  ])
  const audio = testAudio()
  return {
    ...Object.fromEntries(jobs),
    resampling: () => ['fast', 'high', 'best'].map((quality) => audio.resample(47_999, { quality })),
    stream: async () =>
      (await open(new Blob([wav]), { dtype: 'f32' })).lowpass(3000).normalize().resample(8000).collect(),
    response: () => read(new Response(wav)),
    fp: async () => A.gain(-3)((await A.read(wav)()).right).right,
    loudness: () => [audio.repeat(3).loudness(), audio.normalizeLoudness(-8, { truePeakDb: -3 })],
    figures: () => [waveform(audio).toSvg(), report(audio).toHtml()],
  }
}

function codecJobs(opus) {
  const audio = testAudio().convert('i16')
  const decoded = async (bytes) => [bytes, await info(bytes), await read(bytes, { strict: true })]
  const options = (format) => ({ format, metadata: { tags: { title: 'Größe' } } })
  return {
    ...Object.fromEntries(
      ['wav', 'rf64', 'aiff', 'flac', 'mp3', 'ogg'].map((format) => [
        format,
        async () => decoded(await encode(audio, options(format))),
      ]),
    ),
    opus: () => decoded(opus),
  }
}

function generatorJobs() {
  const size = { duration: 0.5, sampleRate, dtype: 'f64' }
  const waves = ['sine', 'cosine', 'square', 'sawtooth', 'triangle']
  const units = ['amplitudeToDb', 'dbToAmplitude', 'powerToDb', 'dbToPower', 'hzToMel', 'melToHz']
  const values = Array.from({ length: 500 }, (_, i) => 0.173 * (i + 1))
  return Object.fromEntries([
    ...waves.map((name) => [name, () => library[name]({ ...size, frequency: 441.7 })]),
    ...['whiteNoise', 'pinkNoise', 'brownNoise'].map((name) => [name, () => library[name]({ ...size, seed: 7 })]),
    ['chirp', () => library.chirp({ ...size, from: 20, to: 9000, method: 'logarithmic' })],
    ...[...units, 'hzToMidi', 'midiToHz', 'ratioToCents', 'centsToRatio'].map((name) => [
      name,
      () => values.map((value) => library[name](value)),
    ]),
  ])
}

function defaultJobs() {
  const mono = testAudio({ channels: 1 })
  const families = { butterworth: {}, bessel: {}, chebyshev1: { rippleDb: 1 }, chebyshev2: { attenuationDb: 60 } }
  const designs = Object.entries({ ...families, elliptic: { rippleDb: 1, attenuationDb: 60 } })
  const analyses = [
    'stft',
    'melSpectrogram',
    'mfcc',
    'chroma',
    'cqt',
    'key',
    'onsets',
    'beats',
    'hpss',
    'psd',
    'spectrum',
  ]
  return Object.fromEntries([
    ...designs.map(([family, rest]) => [
      `${family} filter`,
      () => mono.filter({ family, type: 'bandpass', order: 6, cutoff: [300, 3400], ...rest }),
    ]),
    ...analyses.map((name) => [`${name} by default`, () => mono[name]()]),
    ['decibels', () => mono.melSpectrogram().toDb()],
    ['pyin', () => mono.pitch({ method: 'pyin', fMin: 200, fMax: 800 })],
  ])
}

/** Every method of AudioSamples, from the table that the shared rules are tested by. */
function methodJobs() {
  return Object.fromEntries(
    Object.entries(cases).flatMap(([name, { args, channels, sampleRate: rate = 8000, frames = 64, dtypes = DTYPES }]) =>
      ['i16', 'f32', 'f64']
        .filter((dtype) => dtypes.includes(dtype))
        .map((dtype) => [
          `${name}() in ${dtype}`,
          () => {
            // Longer than the table asks, so that more values are compared; but spectrum's fftSize must cover the whole.
            const length = name === 'spectrum' ? frames : Math.max(frames, 1024)
            const audio = testAudio({ frames: length, channels, rate }).convert(dtype)
            return audio[name](...(args?.(audio) ?? []))
          },
        ]),
    ),
  )
}

/** A job that fails is named in `failures`, and does not hide the rest. */
export async function runJobs({ wav, opus }) {
  const jobs = { ...coreJobs(wav), ...codecJobs(opus), ...generatorJobs(), ...defaultJobs(), ...methodJobs() }
  const [digests, failures] = [{}, {}]
  for (const [name, job] of Object.entries(jobs)) {
    try {
      digests[name] = await digest(await job())
    } catch (error) {
      failures[name] = `${error}${error.cause ? ` (${error.cause})` : ''}`
    }
  }
  return { digests, failures }
}
