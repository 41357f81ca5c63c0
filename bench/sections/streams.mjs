// Needs about 10 GB of free disk.
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { createWriter, info, read } from '../../dist/index.js'
import { figure, MissingPeer, race, SAMPLE_RATE, table, testSignal, timer } from '../measure.mjs'
import { execute, executeWithLibrary } from '../processes.mjs'

const STREAM_JOB = `const stream = await lib.open('long.wav')
await stream.normalize({ targetDb: -3 }).resample(16000).write('out.wav')
console.log(process.resourceUsage().maxRSS)`

async function writeHours(path, hours) {
  const minute = testSignal(60).convert('i16')
  const writer = await createWriter(path, { sampleRate: SAMPLE_RATE, channels: 2, dtype: 'i16' })
  for (let i = 0; i < 60 * hours; i++) await writer.append(minute)
  await writer.close()
  return minute
}

/** Has ffmpeg read the last second, and says whether it is what was written. */
function readBack(path, hours, minute) {
  try {
    const args = ['-v', 'error', '-ss', String(3600 * hours - 1), '-i', path, '-f', 's16le', '-']
    const same = execute('ffmpeg', args, { encoding: 'buffer' }).equals(minute.trim(59).toBytes())
    return same ? 'exact' : 'DIFFERENT'
  } catch (error) {
    if (error instanceof MissingPeer) return `missing: ${error.message}`
    throw error
  }
}

export async function run({ folder }) {
  const row = table('Streams: normalize, resample to 16 kHz and write 16-bit 44.1 kHz stereo', {
    Hours: 5,
    File: 14,
    Seconds: 7,
    'Peak resident MB': 16,
    'Read the last 10 s, ms': 22,
    "ffmpeg's last second": 20,
  })
  const path = join(folder, 'long.wav')
  for (const hours of [1, 10]) {
    const minute = await writeHours(path, hours)
    const start = performance.now()
    const kilobytes = Number(executeWithLibrary(STREAM_JOB, { cwd: folder }))
    const seconds = (performance.now() - start) / 1000
    const { duration } = await info(join(folder, 'out.wav'))
    if (duration !== 3600 * hours) throw new Error(`the stream wrote ${duration} s`)
    const [{ best: seekMs }] = await race([timer(() => read(path, { start: 3600 * hours - 10 }))])
    const file = `${(statSync(path).size / 1e9).toFixed(2)} GB ${(await info(path)).format}`
    row(
      hours,
      file,
      figure(seconds),
      ((kilobytes * 1024) / 1e6).toFixed(0),
      figure(seekMs),
      readBack(path, hours, minute),
    )
  }
}
