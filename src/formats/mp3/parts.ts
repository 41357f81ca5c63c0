// Splits an MP3 stream into parts, one per concatenated file. An info frame or a tag says how to trim each.
import { fail } from '../../base/errors.js'
import { describeStream, failOnChange } from '../codecs/damage.js'
import { isSameStream, type MpegHeader } from './frame-header.js'
import type { FrameWalker, MpegFrame } from './frames.js'
import type { Gapless } from './itunes.js'
import { Part } from './part.js'

export interface PartBatch {
  readonly part: Part
  /** These have already been added to `part`. */
  readonly frames: readonly MpegFrame[]
  readonly isLast: boolean
}

export interface PartRules {
  /** The iTunSMPB comment in front of the first frame. */
  readonly gapless: Gapless | undefined
  /** Called once, where stereo follows a mono beginning. It throws if that cannot be read. */
  readonly onStereo: (position: number) => void
}

function nameOf({ sampleRate, channelCount, layer, bitrate }: MpegHeader): string {
  return `${describeStream(sampleRate, channelCount)} in ${bitrate === 0 ? 'free-format ' : ''}layer ${layer}`
}

/** Groups the frames by part. Only the last batch of a part can be empty. */
export async function* partBatches(walker: FrameWalker, rules: PartRules): AsyncGenerator<PartBatch, void> {
  let part: Part | undefined
  let first: MpegHeader | undefined
  let hasStereo = false
  for await (const batch of walker.batches()) {
    let frames: MpegFrame[] = []
    for (const frame of batch) {
      const { header, info, gapless } = frame
      if (!part || info || gapless || (frame.isAfterTag && part.isComplete)) {
        if (part && part.count > 0) yield { part, frames, isLast: true }
        frames = []
        part = new Part(frame, gapless ?? (first ? undefined : rules.gapless))
        if (info) continue
      }
      first ??= header
      const position = part.count === 0 ? part.position : frame.position
      if (!isSameStream(first, header)) failOnChange('MP3', nameOf(first), nameOf(header), position)
      // Mono frames in a stereo stream are allowed: copying them to both channels loses nothing.
      if (header.channelCount > first.channelCount && !hasStereo) rules.onStereo(position)
      hasStereo ||= header.channelCount === 2
      part.add(frame)
      frames.push(frame)
    }
    if (part && frames.length > 0) yield { part, frames, isLast: false }
  }
  if (!part || !first) fail('FormatError', 'the file holds no whole MP3 frame of audio; get another copy')
  yield { part, frames: [], isLast: true }
}
