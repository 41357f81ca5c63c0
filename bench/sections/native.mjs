import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { read, write } from '../../dist/index.js'
import { MAIN_JOB, SOX_JOB, writeTenMinutes } from '../main-job.mjs'
import { computed, figure, MissingPeer, race, table, testSignal, timer } from '../measure.mjs'
import { execute, executeWithLibrary } from '../processes.mjs'
import { startPython } from '../python.mjs'

export async function run({ folder, wanted }) {
  const [audio, other] = [testSignal(60), testSignal(60, 2)]
  const impulse = testSignal(3, 3).fadeOut(3, 'exponential').scale(0.01)
  const minute = join(folder, 'minute.wav')
  writeFileSync(join(folder, 'stereo.npy'), audio.toNpy())
  writeFileSync(join(folder, 'impulse.npy'), impulse.toNpy())
  await write(minute, audio, { dtype: 'i16' })
  await writeTenMinutes(folder)

  const python = startPython(folder)
  const ours = (job) =>
    timer(
      async (a) => computed(await job(a)),
      () => audio.copy(),
    )
  const mono = (job) => timer(job, () => audio.channel(0).copy())
  const slice = [
    'Float32Array.slice()',
    timer(
      (planes) => planes.map((plane) => plane.slice()),
      () => audio.toChannels(),
    ),
  ]
  const written = join(folder, 'ours.wav')
  // libsndfile does not flush either.
  const writeAsI16 = (a) => write(written, a, { dtype: 'i16', flush: false })
  const wholeProcess = (script) => [
    timer(() => executeWithLibrary(script, { cwd: folder })),
    'sox',
    timer(() => execute('sox', SOX_JOB, { cwd: folder })),
  ]
  const jobs = [
    ['gain', ours((a) => a.gain(-3).toChannels()), ...slice, 1.6],
    ['normalize', ours((a) => a.normalize().toChannels()), ...slice, 2],
    [
      'mix of two',
      timer(
        ([a, b]) => computed(a.mix(b)),
        () => [audio.copy(), other.copy()],
      ),
      ...slice,
      2,
    ],
    ['peak', ours((a) => a.peak()), 'NumPy', python.timer('peak'), 1],
    ['rms', ours((a) => a.rms()), 'NumPy', python.timer('rms'), 1],
    [
      'gain, normalize, fade, rms',
      ours((a) => a.gain(-3).normalize().fadeIn(1).rms()),
      'NumPy',
      python.timer('chain'),
      0.4,
    ],
    [
      'read 16-bit WAV as f32',
      timer(async () => computed(await read(minute, { dtype: 'f32' }))),
      'libsndfile',
      python.timer('read'),
      1,
    ],
    [
      'read 16-bit WAV as i16',
      timer(async () => computed(await read(minute))),
      'readFileSync',
      timer(() => readFileSync(minute)),
      3,
    ],
    [
      'write f32 as 16-bit WAV',
      timer(writeAsI16, () => (rmSync(written, { force: true }), audio.copy())),
      'libsndfile',
      python.timer('write', true),
      0.5,
    ],
    ['the same, over an old file', ours(writeAsI16), 'libsndfile', python.timer('write', false), 0.5],
    ['resample to 48 kHz', ours((a) => a.resample(48_000)), 'libsoxr HQ', python.timer('soxr', 48_000), 1],
    ['resample to 16 kHz', ours((a) => a.resample(16_000)), 'libsoxr HQ', python.timer('soxr', 16_000), 1],
    ['8th-order low-pass', ours((a) => a.lowpass(1000, { order: 8 })), 'SciPy sosfilt', python.timer('sosfilt'), 0.5],
    ['convolve with 3 s', ours((a) => a.convolve(impulse)), 'SciPy oaconvolve', python.timer('oaconvolve')],
    ['loudness, range, true peak', ours((a) => a.loudness()), 'libebur128', python.timer('ebur128'), 0.4],
    ['STFT 2048 / 512, mono', mono((a) => a.stft()), 'SciPy rfft', python.timer('stft'), 1],
    ['128-band mel, mono', mono((a) => a.melSpectrogram()), 'SciPy rfft, BLAS', python.timer('mel'), 0.5],
    ['whole process, i16', ...wholeProcess(MAIN_JOB.i16), 0.6],
    ['whole process, f32', ...wholeProcess(MAIN_JOB.f32), 0.8],
    ['whole process, f32 stream', ...wholeProcess(MAIN_JOB.stream), 0.6],
    [
      'import the package',
      timer(() => executeWithLibrary('')),
      'bare node',
      timer(() => execute(process.execPath, ['-e', ''], { env: {} })),
      3,
    ],
  ]

  const row = table('Against native libraries: 60 s of 44.1 kHz stereo f32', {
    Job: 26,
    'Ours, ms': 8,
    Peer: 20,
    'Peer, ms': 8,
    Ratio: 6,
    Goal: 12,
    'Ratio of medians': 16,
  })
  try {
    for (const [job, time, peer, timePeer, goal] of jobs.filter(([job]) => wanted(job))) {
      try {
        const [us, them] = await race([time, timePeer])
        const ratio = us.best / them.best
        const verdict = ratio > goal ? `${goal}, missed` : goal
        row(
          job,
          figure(us.best),
          peer,
          figure(them.best),
          ratio.toFixed(2),
          verdict,
          (us.median / them.median).toFixed(2),
        )
      } catch (error) {
        if (!(error instanceof MissingPeer)) throw error
        row(job, figure((await race([time]))[0].best), peer, `missing: ${error.message}`)
      }
    }
  } finally {
    python.stop()
  }
}
