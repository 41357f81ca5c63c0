// Prepares every file of a folder as 16 kHz mono. A file that fails is reported and does not stop the others.
// Usage: node examples/safe-folder.mjs recordings prepared
import * as A from 'audio-samples/fp'
import * as E from 'fp-ts/lib/Either.js'
import { flow, pipe } from 'fp-ts/lib/function.js'
import * as RA from 'fp-ts/lib/ReadonlyArray.js'
import * as T from 'fp-ts/lib/Task.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'

const [input, output] = process.argv.slice(2)
if (!output) {
  console.error('usage: node examples/safe-folder.mjs INPUT_FOLDER OUTPUT_FOLDER')
  process.exit(2)
}

const prepare = flow(
  A.toMono(),
  E.flatMap(A.trimSilence({ thresholdDb: -50 })),
  E.flatMap(A.resample(16_000)),
  E.flatMap(A.normalize({ targetDb: -1 })),
)

// The whole name is kept, so take.wav and take.flac cannot overwrite each other.
const prepareFile = (name) =>
  pipe(
    A.read(join(input, name), { dtype: 'f32', strict: true }),
    TE.flatMapEither(prepare),
    TE.tap(A.write(join(output, `${name}.16k.wav`), { dtype: 'i16' })),
    TE.mapBoth(
      (error) => `failed ${name}: ${error._tag}: ${error.message}`,
      (audio) => `done ${name}: ${audio.duration.toFixed(2)} s`,
    ),
  )

const names = readdirSync(input, { withFileTypes: true })
  .filter((entry) => !entry.isDirectory())
  .map((entry) => entry.name)
  .sort()
mkdirSync(output, { recursive: true })

// Traversing as a Task, not as a TaskEither, keeps every outcome instead of stopping at the first Left.
const { left: failed, right: done } = await pipe(names, T.traverseSeqArray(prepareFile), T.map(RA.separate))()

for (const line of done) console.log(line)
for (const line of failed) console.error(line)
console.log(`${done.length} done, ${failed.length} failed`)
process.exitCode = failed.length > 0 ? 1 : 0
