// Decodes frames so that their samples depend only on the few frames before them, which seeking relies on.
import type { Plane } from '../../base/dtype.js'
import { joinBytes } from '../bytes/binary.js'
import { createMpg123, type Mpg123 } from './mpg123.js'
import { RunUp, type CodedFrame } from './run-up.js'

/** Layer III codes its audio in granules of this many frames. */
const GRANULE_FRAMES = 576

function isZero(planes: readonly Plane[], start: number, end: number): boolean {
  return planes.every((plane) => plane[end - 1] === 0 && plane.subarray(start, end).every((sample) => sample === 0))
}

/**
 * mpg123 gives up on a granule of invalid codes, and writes zeros for the rest of its frame without running the filter
 * bank. That changes the rounding of all later samples, so a fresh decoder takes over after such frames.
 */
export class FrameDecoder {
  #mpg123: Mpg123 | undefined
  /** Frames that mpg123 has taken, and given no audio for yet. */
  #pending: CodedFrame[] = []
  readonly #done = new RunUp()
  #endedInSound = false
  #wasSilenced = false
  #hasFailed = false
  /** After a silenced frame, zeros may be a failure or real silence. Starting afresh is right for both. */
  #mayHaveFailed = false

  /** Called once for each run of frames that mpg123 gave up on. */
  constructor(readonly onFailure: (frame: CodedFrame) => void) {}

  /** Gives blocks of two planes. */
  async decode(frames: readonly CodedFrame[]): Promise<(readonly Plane[])[]> {
    const blocks: (readonly Plane[])[] = []
    const { frameCount } = frames[0].header
    this.#pending.push(...frames)
    let planes = await this.#feed(frames)
    for (;;) {
      const count = this.#accept(planes, frameCount)
      // On damaged input, mpg123 may give less than a whole frame at the end.
      const isWhole = (count + 1) * frameCount > planes[0].length
      blocks.push(isWhole ? planes : planes.map((plane) => plane.subarray(0, count * frameCount)))
      if (isWhole) return blocks
      this.close()
      const silence = this.#done.asSilence()
      planes = await this.#feed([...silence, ...this.#pending])
      planes = planes.map((plane) => plane.subarray(silence.length * frameCount))
    }
  }

  close(): void {
    this.#mpg123?.close()
    this.#mpg123 = undefined
  }

  async #feed(frames: readonly CodedFrame[]): Promise<readonly Plane[]> {
    this.#mpg123 ??= await createMpg123()
    return this.#mpg123.decode(joinBytes(frames.map(({ bytes }) => bytes)))
  }

  /** Returns how many of the decoded frames stand: all, or those up to the end of a run of failures. */
  #accept(planes: readonly Plane[], frameCount: number): number {
    let count = 0
    for (let end = frameCount; end <= planes[0].length; end += frameCount) {
      const frame = this.#pending[count]
      const endsInZeros = frame.header.layer === 3 && isZero(planes, end - GRANULE_FRAMES, end)
      if (this.#hasFailed ? !endsInZeros : this.#mayHaveFailed) {
        this.#hasFailed = this.#mayHaveFailed = false
        break
      }
      if (endsInZeros && !this.#hasFailed && this.#stopsDead(planes, end - frameCount, end - GRANULE_FRAMES)) {
        this.#hasFailed = true
        this.onFailure(frame)
      }
      this.#mayHaveFailed = endsInZeros && this.#wasSilenced && !frame.isSilenced
      this.#wasSilenced = frame.isSilenced
      this.#endedInSound = !isZero(planes, end - 1, end)
      this.#done.add(frame)
      count++
    }
    this.#pending = this.#pending.slice(count)
    return count
  }

  /** The filter bank lets real sound die away in the middle of a granule, never at its edge. */
  #stopsDead(planes: readonly Plane[], start: number, lastGranule: number): boolean {
    if (lastGranule === start) return this.#endedInSound
    return !isZero(planes, lastGranule - 1, lastGranule) || (this.#endedInSound && isZero(planes, start, lastGranule))
  }
}
