// Compares what ffmpeg decodes with the duration that the file states, since ffmpeg ends quietly on many a truncated file.
import type { Warn } from '../../checks/warnings.js'

/** Codecs pad, and containers round, or measure by a clock that drifts. All times are in seconds. */
function slackOf(stated: number): number {
  return 0.25 + stated / 100
}

const inSeconds = (seconds: number): string => `${seconds.toFixed(2)} s`

/** Call as audio is decoded, so that `strict` refuses the file at once. */
export function checkOutrun(decoded: number, stated: number | undefined, warn: Warn): void {
  if (stated === undefined || decoded <= stated + slackOf(stated)) return
  warn(`the audio goes on past the ${inSeconds(stated)} that the file states; the rest was read too`)
}

/** `error` is the first that ffmpeg logged. */
export function reportEnd(decoded: number, stated: number | undefined, error: string | undefined, warn: Warn): void {
  const missing = (stated ?? 0) - decoded
  const lack = missing >= 0.01 ? `, ${inSeconds(missing)} less than the file states` : ''
  const kept = `the ${inSeconds(decoded)} that it could decode were kept${lack}`
  if (error !== undefined) warn(`ffmpeg met damage (${error}); ${kept}`)
  else if (missing > slackOf(stated ?? 0)) warn(`ffmpeg found the file truncated or with gaps; ${kept}`)
}
