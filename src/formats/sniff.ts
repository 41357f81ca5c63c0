// Detects formats by their first bytes.
import { asciiAt } from './bytes/binary.js'
import { parseFrameHeader } from './flac/frame-header.js'
import { followFrames, FRAMES_TO_TRUST } from './mp3/frame-header.js'

/** The most bytes that a format's test is given. */
export const HEAD_BYTES = 4096

/* eslint-disable no-control-regex */
const FOREIGN_FORMATS: readonly (readonly [name: string, signature: RegExp])[] = [
  ['M4A', /^....ftypM4[ABP]/s],
  ['MP4', /^....(ftyp|styp|moov|moof|mdat|wide)/s],
  ['WebM', /^\x1aE\xdf\xa3.*webm/s],
  ['Matroska', /^\x1aE\xdf\xa3/],
  ['AAC', /^(\xff[\xf0\xf1\xf8\xf9]|ADIF)/],
  ['WMA', /^0&\xb2\x75\x8e\x66\xcf\x11/],
  ['AVI', /^RIFF....AVI /s],
  ['CAF', /^caff/],
  ['AU', /^\.snd/],
  ['SPHERE', /^NIST_1A/],
  ['AMR', /^#!AMR/],
  ['AC-3', /^\x0b\x77/],
  ['DTS', /^\x7f\xfe\x80\x01/],
  ['WavPack', /^wvpk/],
  ['APE', /^MAC /],
  ['Musepack', /^(MPCK|MP\+)/],
  ['TTA', /^TTA1/],
  ['DSD', /^(DSD |FRM8)/],
  ['FLV', /^FLV\x01/],
  ['RealMedia', /^\.(RMF|ra\xfd)/],
  ['VOC', /^Creative Voice/],
  ['MXF', /^\x06\x0e\x2b\x34\x02\x05/],
  ['NUT', /^nut\/multimedia/],
  ['OMA', /^(ea3\x03|EA3\x01)/],
  ['Shorten', /^ajkg/],
  ['TAK', /^tBaK/],
  ['MPEG-PS', /^\0\0\x01\xba/],
  ['MPEG-TS', /^(....)?G.{187}(....)?G.{187}(....)?G/s],
]
/* eslint-enable no-control-regex */

/** The name of a format that the `ffmpeg` option reads, such as `'M4A'` or `'WMA'`. Some are built in as well. */
export function nameForeignFormat(head: Uint8Array): string | undefined {
  const text = asciiAt(head, 0, 400)
  return FOREIGN_FORMATS.find(([, signature]) => signature.test(text))?.[0]
}

export function isFlac(head: Uint8Array): boolean {
  return asciiAt(head, 0, 4) === 'fLaC' || parseFrameHeader(head, 0) !== undefined
}

export function isOgg(head: Uint8Array): boolean {
  return asciiAt(head, 0, 4) === 'OggS'
}

/** MPEG audio has no signature, so frames must follow one another, as far as the head goes. */
export function isMp3(head: Uint8Array): boolean {
  const { count, end } = followFrames(head, 0, FRAMES_TO_TRUST)
  const fillsHead =
    head.length < HEAD_BYTES ? count > 1 || (count === 1 && end === head.length) : count > 1 && end + 4 > head.length
  return count === FRAMES_TO_TRUST || fillsHead
}
