// The methods that compare each window with the background, run on a stretch at a time.
import { DTYPES, type DType } from '../../base/dtype.js'
import { bandPowers, bandRanges } from './bands.js'
import { EVIDENCE_REACH, evidenceOf, type BackgroundMethod } from './evidence.js'
import type { Grader } from './grades.js'

/** White noise at this RMS level, -100 dBFS, counts as silence; so does that of half an integer step. */
const SILENT_LEVEL = 1e-5

/** How many windows are graded at once, and how many after them are waited for. */
const PACES = {
  /** Gives the grades that the whole clip would. */
  exact: { step: 4000, ahead: EVIDENCE_REACH },
  live: { step: 20, ahead: 10 },
}

export function backgroundGrader(
  { dtype, sampleRate }: { readonly dtype: DType; readonly sampleRate: number },
  method: BackgroundMethod,
  pace: keyof typeof PACES,
  take: (grade: number) => void,
): Grader {
  const { step, ahead } = PACES[pace]
  const silent = Math.max(SILENT_LEVEL, DTYPES[dtype].isFloat ? 0 : 0.5 / DTYPES[dtype].fullScale)
  const minDensity = (silent * silent) / (sampleRate / 2)
  const bands = bandRanges(sampleRate).map((range) => ({
    ...range,
    powers: new Float64Array(EVIDENCE_REACH + step + ahead),
  }))
  let held = 0
  /** The first windows that are held are graded already, and are there for the sake of the next. */
  let done = 0

  function gradeUpTo(end: number): void {
    const heard = bands.map((band) => ({ ...band, powers: band.powers.subarray(0, held) }))
    for (const grade of evidenceOf(heard, method, minDensity).subarray(done, end)) take(grade)
    const dropped = Math.max(0, end - EVIDENCE_REACH)
    for (const { powers } of bands) powers.copyWithin(0, dropped, held)
    held -= dropped
    done = end - dropped
  }

  const spectra = bandPowers(dtype, sampleRate, (powers) => {
    bands.forEach((band, i) => (band.powers[held] = powers[i]))
    if (++held === done + step + ahead) gradeUpTo(done + step)
  })
  return {
    push: (block) => spectra.push(block),
    finish() {
      spectra.finish()
      gradeUpTo(held)
    },
  }
}
