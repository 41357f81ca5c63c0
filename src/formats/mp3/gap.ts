// What lies between two MPEG frames: tags, padding, or damage.
import { counted } from '../../base/describe.js'
import type { Warn } from '../../checks/warnings.js'
import type { MpegHeader } from './frame-header.js'
import type { InfoFrame } from './info-frame.js'
import type { Gapless } from './itunes.js'

interface FrameBefore {
  readonly header: MpegHeader
  readonly bytes: Uint8Array
}

export class Gap {
  /** Bytes that are neither frame nor tag. */
  junkBytes = 0
  /** Whether all of those are zero. */
  isPadding = true
  hasTag = false
  gapless: Gapless | undefined

  /**
   * Warns of the junk now that a frame follows it, and returns whether audio was lost there. `isComplete` says that
   * all the frames that an info frame promised came before it.
   */
  close(
    previous: FrameBefore | undefined,
    next: { readonly position: number; readonly info: InfoFrame | undefined },
    isComplete: boolean,
    warn: Warn,
  ): boolean {
    if (this.junkBytes === 0) return false
    const skipped = `skipped ${counted(this.junkBytes, 'byte')}`
    const isBetweenFiles = (this.hasTag || next.info !== undefined) && (isComplete || this.isPadding)
    if (previous && !isBetweenFiles) {
      const repair = 'the audio on both sides was joined, with the frames at the joint silenced'
      warn(`${skipped} of damaged MP3 data before byte ${next.position}, ${this.#room(previous)}; ${repair}`)
      return true
    }
    const place = previous ? `between two joined MP3 files, before byte ${next.position}` : 'before the first MP3 frame'
    if (!this.isPadding) warn(`${skipped} ${place}`)
    return false
  }

  reportAtEnd(previous: FrameBefore, warn: Warn): void {
    if (this.junkBytes === 0 || this.isPadding) return
    const junk = `${counted(this.junkBytes, 'byte')} of no whole frame`
    warn(`the MP3 data ends in ${junk}, ${this.#room(previous)}; they were left out`)
  }

  /** Nothing says how much audio the junk held, so this goes by the bitrate of the frame before it. */
  #room({ header, bytes }: FrameBefore): string {
    const seconds = ((this.junkBytes / bytes.length) * header.frameCount) / header.sampleRate
    return `enough for about ${seconds.toFixed(3)} s of audio`
  }
}
