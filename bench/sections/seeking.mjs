import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { encode, read } from '../../dist/index.js'
import { computed, figure, MissingPeer, race, table, testSignal, timer } from '../measure.mjs'
import { execute } from '../processes.mjs'

const MINUTES = 10
const RANGE = { start: 60 * MINUTES - 10, end: 60 * MINUTES - 5 }
const FORMATS = [
  { name: 'FLAC', file: 'long.flac', codec: 'flac' },
  { name: 'MP3', file: 'long.mp3', codec: 'libmp3lame -q:a 2' },
  { name: 'Vorbis', file: 'long.ogg', codec: 'libvorbis -q:a 6' },
  { name: 'Opus', file: 'long.opus', codec: 'libopus -b:a 128k' },
]

const ffmpeg = (line, cwd) =>
  execute('ffmpeg', `-v error -y ${line}`.split(' '), { cwd, encoding: 'buffer', maxBuffer: Infinity })

export async function run({ folder, wanted }) {
  const row = table(`Seeking: five seconds near the end of ${MINUTES} minutes of stereo, best times`, {
    Format: 6,
    'Five seconds, ms': 16,
    'Whole file, ms': 14,
    'Share, %': 8,
    'ffmpeg -ss with start-up, ms': 28,
    'Largest difference from the whole': 33,
  })
  writeFileSync(join(folder, 'minute.wav'), await encode(testSignal(60).convert('i16'), { format: 'wav' }))
  for (const { name, file, codec } of FORMATS.filter((format) => wanted(format.name))) {
    try {
      ffmpeg(`-stream_loop ${MINUTES - 1} -i minute.wav -c:a ${codec} ${file}`, folder)
    } catch (error) {
      if (!(error instanceof MissingPeer)) throw error
      row(name, `missing: ${error.message}`)
      continue
    }
    const path = join(folder, file)
    const [part, whole, peer] = await race([
      timer(async () => computed(await read(path, RANGE))),
      timer(async () => computed(await read(path))),
      timer(() => ffmpeg(`-ss ${RANGE.start} -t ${RANGE.end - RANGE.start} -i ${file} -f f32le -`, folder).length),
    ])
    const sought = (await read(path, RANGE)).convert('f64')
    const sliced = (await read(path)).trim(RANGE.start, RANGE.end).convert('f64')
    const difference = sought.mix(sliced, { weights: [1, -1] }).peak()
    const figures = [part.best, whole.best, (100 * part.best) / whole.best, peer.best].map(figure)
    row(name, ...figures, difference && difference.toExponential(1))
  }
}
