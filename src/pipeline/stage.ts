import type { DType, Plane } from '../base/dtype.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { BlockProcessor } from '../kernels/driver.js'
import { piecesOf, derive, planesOf, type Signal } from '../value/value.js'

/**
 * One run of an operation that has state, its arguments already checked. A value goes through in a push or a few and a
 * stream in many, so the two cannot disagree. Making one must be cheap: a stream makes one to check arguments, and one a pass.
 */
export interface Stage extends BlockProcessor {
  /** How the output differs from the input. */
  readonly changes?: Partial<Pick<Signal, 'dtype' | 'sampleRate' | 'layout'>>
}

/** Past this, a chain of fades would spend more on pushes than a join costs. */
const MAX_PIECES = 8

/** The value's pieces, with a cut at frame `seam` if one is given. */
function piecesToPush(audio: AudioSamples, seam: number | undefined): readonly (readonly Plane[])[] {
  const pieces = piecesOf(audio).length < MAX_PIECES ? piecesOf(audio) : [planesOf(audio)]
  let start = 0
  return pieces.flatMap((piece) => {
    const at = (seam ?? 0) - start
    start += piece[0].length
    if (at <= 0 || at >= piece[0].length) return [piece]
    return [piece.map((plane) => plane.subarray(0, at)), piece.map((plane) => plane.subarray(at))]
  })
}

/** A stage that leaves one side of `seam` as it is then shares that side with its input, and copies nothing for it. */
export function runStage<D extends DType, C extends number, R extends number>(
  audio: AudioSamples,
  stage: Stage,
  seam?: number,
): AudioSamples<D, C, R> {
  const outputs = piecesToPush(audio, seam).map((piece, i, all) => stage.push(piece, i === all.length - 1))
  const [planes, ...sequel] = outputs.map((output) => output.planes).filter((piece) => piece[0].length > 0)
  const saturated = outputs.reduce((total, output) => total + output.saturated, 0)
  return derive(audio, { ...stage.changes, planes, sequel, saturated })
}
