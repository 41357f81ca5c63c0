// The bit mask of speakers that WAV defines, and that FLAC and AIFF borrow.
import { layoutOf, POSITIONS, type Layout, type Speaker } from '../value/layout.js'

/** Channels take the mask's speakers in order; any left over have no position. */
export function layoutOfMask(mask: number, channelCount: number): Layout {
  const named = POSITIONS.filter((_, bit) => (mask >>> bit) & 1)
  const speakers = Array.from({ length: channelCount }, (_, channel): Speaker => named[channel] ?? 'unknown')
  return layoutOf(speakers, 'interleaved')
}

/** The mask that reads back as exactly these speakers, if there is one. */
export function maskOfSpeakers(speakers: readonly Speaker[]): number | undefined {
  const mask = POSITIONS.reduce((bits, speaker, bit) => (speakers.includes(speaker) ? bits | (1 << bit) : bits), 0)
  return layoutOfMask(mask, speakers.length).speakers.every((speaker, i) => speaker === speakers[i]) ? mask : undefined
}
