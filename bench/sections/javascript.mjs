import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { AudioSamples, decodeWav, encodeWav } from '../../dist/index.js'
import { computed, figure, race, SAMPLE_RATE, table, testSignal, timer } from '../measure.mjs'
import { measureQuality } from '../resampler-quality.mjs'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))
const load = async (name) => (await import(name)).default
const toAudio = (planes) => AudioSamples.fromChannels(planes, { sampleRate: SAMPLE_RATE })
const TRANSFORMS = 10_000

// Each takes planes and a rate, and gives the job to time; the job gives a function that reads its first channel.
const ourResampler = (quality) => (planes, rate) => {
  const audio = toAudio(planes)
  return () => {
    const result = audio.resample(rate, { quality })
    return () => result.channelData(0)
  }
}
const libsamplerate = (type) => (planes, rate) => {
  const interleaved = toAudio(planes).toInterleaved()
  return async () => {
    const { create, ConverterType } = await load('@alexanderolsen/libsamplerate-js')
    const converter = await create(2, SAMPLE_RATE, rate, { converterType: ConverterType[type] })
    const result = converter.simple(interleaved)
    converter.destroy()
    return () => result.filter((_, i) => i % 2 === 0)
  }
}
const RESAMPLERS = {
  "audio-samples 'high'": ourResampler('high'),
  "audio-samples 'fast'": ourResampler('fast'),
  'libsamplerate-js fastest sinc': libsamplerate('SRC_SINC_FASTEST'),
  'libsamplerate-js best sinc': libsamplerate('SRC_SINC_BEST_QUALITY'),
  audio: (planes, rate) => async () => {
    const result = await (await load('audio')).from(planes, { sampleRate: SAMPLE_RATE }).resample(rate).read()
    return () => result[0]
  },
  wavefile: (planes, rate) => async () => {
    const file = new (await load('wavefile')).WaveFile()
    file.fromScratch(2, SAMPLE_RATE, '32f', planes)
    file.toSampleRate(rate)
    return () => file.getSamples()[0]
  },
}

/** The FFT is not public, so it is bundled from the source. */
async function ourTransforms(frame) {
  const contents =
    "export { realFftPlan } from './dsp/fft/index.js'; export { withWorkspace } from './kernels/workspace.js'"
  const outfile = here('../../.cache/bench-fft.mjs')
  await build({ stdin: { contents, resolveDir: here('../../src') }, bundle: true, format: 'esm', outfile })
  const { realFftPlan, withWorkspace } = await import(outfile)
  return () => {
    const plan = realFftPlan(frame.length, 'f32')
    withWorkspace(plan.workspaceBytes, (workspace) => {
      const [fft, input] = [plan.bind(workspace), workspace.upload('f32', frame)]
      const [re, im] = [0, 1].map(() => workspace.allocate('f32', plan.binCount))
      for (let i = 0; i < TRANSFORMS; i++) fft.forward(input, re, im)
    })
  }
}

async function pffftTransforms(frame) {
  const wasmBinary = readFileSync(here('../node_modules/@echogarden/pffft-wasm/dist/simd/pffft.wasm'))
  const pffft = await (await load('@echogarden/pffft-wasm/simd'))({ wasmBinary })
  const setup = pffft._pffft_new_setup(frame.length, 0)
  const [input, output, work] = [0, 1, 2].map(() => pffft._pffft_aligned_malloc(frame.byteLength))
  pffft.HEAPF32.set(frame, input / 4)
  return () => {
    for (let i = 0; i < TRANSFORMS; i++) pffft._pffft_transform_ordered(setup, input, output, work, 0)
  }
}

async function compareJobs(audio, wanted) {
  const [nodeWav, { WaveFile }, meyda, audioJs] = await Promise.all(
    ['node-wav', 'wavefile', 'meyda', 'audio'].map(load),
  )
  const bytes = Buffer.from(encodeWav(audio, { dtype: 'i16' }))
  const ours = (job) =>
    timer(
      (a) => computed(job(a)),
      () => audio.copy(),
    )
  const theirs = (job) => timer(job, () => audio.toChannels())
  const wrap = (planes) => audioJs.from(planes, { sampleRate: SAMPLE_RATE })
  const meydaMfcc = ([samples]) => {
    Object.assign(meyda, { bufferSize: 2048, sampleRate: SAMPLE_RATE, melBands: 128, numberOfMFCCCoefficients: 20 })
    for (let i = 0; i + 2048 <= samples.length; i += 512) meyda.extract('mfcc', samples.subarray(i, i + 2048))
  }
  const frame = audio.slice(0, 2048).channelData(0)
  const decode = timer(() => computed(decodeWav(bytes, { dtype: 'f32' })))
  const jobs = [
    ['gain', ours((a) => a.gain(-3)), 'audio', theirs((planes) => wrap(planes).gain(-3).read())],
    ['normalize', ours((a) => a.normalize()), 'audio', theirs((planes) => wrap(planes).normalize().read())],
    ['decode 16-bit WAV to f32', decode, 'node-wav', timer(() => nodeWav.decode(bytes))],
    ['decode 16-bit WAV to f32', decode, 'wavefile', timer(() => new WaveFile(bytes).getSamples(false, Float32Array))],
    [
      'encode f32 as 16-bit WAV',
      ours((a) => encodeWav(a, { dtype: 'i16' })),
      'node-wav',
      theirs((planes) => nodeWav.encode(planes, { sampleRate: SAMPLE_RATE, bitDepth: 16 })),
    ],
    ['20 MFCCs, mono', ours((a) => a.mfcc({ channel: 0 })), 'meyda', theirs(meydaMfcc)],
    ['10,000 real FFTs of 2,048', timer(await ourTransforms(frame)), 'pffft-wasm', timer(await pffftTransforms(frame))],
  ]
  const row = table('Against JavaScript packages: 60 s of 44.1 kHz stereo f32', {
    Job: 26,
    'Ours, ms': 8,
    Peer: 10,
    'Peer, ms': 8,
    Ratio: 6,
  })
  for (const [job, time, peer, timePeer] of jobs.filter(([job]) => wanted(job))) {
    const [{ best: ourMs }, { best: peerMs }] = await race([time, timePeer])
    row(job, figure(ourMs), peer, figure(peerMs), (ourMs / peerMs).toPrecision(2))
  }
}

async function compareResamplers(audio) {
  const row = table('Resamplers: 60 s of 44.1 kHz stereo f32', {
    Resampler: 30,
    'To, Hz': 6,
    ms: 6,
    'Gain error, dB': 14,
    'Aliases and noise, dB': 21,
  })
  for (const rate of [48_000, 16_000]) {
    for (const [name, resample] of Object.entries(RESAMPLERS)) {
      const [{ best: ms }] = await race([
        timer(
          (job) => job(),
          () => resample(audio.toChannels(), rate),
        ),
      ])
      const { droopDb, restDb } = await measureQuality(resample, rate)
      row(name, rate, figure(ms), droopDb.toFixed(3), restDb.toFixed(0))
    }
  }
}

export async function run({ wanted }) {
  // `npm ci` would refuse the lockfile, which lacks one peer's optional packages for other systems.
  const install = () =>
    spawnSync('npm install --no-save --ignore-scripts', { cwd: here('..'), shell: true }).status === 0
  if (!existsSync(here('../node_modules')) && !install())
    return console.log('\nThe JavaScript peers are missing: `npm install` failed in bench/.')
  const audio = testSignal(60)
  await compareJobs(audio, wanted)
  if (wanted('resample')) await compareResamplers(audio)
}
