// Detects formats by their first bytes.
import { asciiAt } from './bytes/binary.js'
import { parseFrameHeader } from './flac/frame-header.js'
import { followFrames, parseMpegHeader } from './mp3/frame-header.js'

const HEAD_BYTES = 4096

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
  ['MPEG-PS', /^\0\0\x01\xba/],
  ['MPEG-TS', /^(....)?G.{187}(....)?G.{187}(....)?G/s],
]
/* eslint-enable no-control-regex */

/** The name of a format that only ffmpeg reads, such as `'M4A'`, for the error that points to the option. */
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

/** MPEG audio has no signature, and a recording of a broadcast may begin anywhere in a frame. */
export function isMp3(head: Uint8Array, start: number): boolean {
  if (nameForeignFormat(head)) return false
  if (start > 0 || asciiAt(head, 0, 8) === 'APETAGEX') return true
  for (let at = head.indexOf(0xff); at >= 0; at = head.indexOf(0xff, at + 1)) {
    const header = parseMpegHeader(head, at)
    // Past byte 0, a layer I or free-format header is more likely a chance match.
    if (!header || (at > 0 && (header.layer === 1 || header.bitrate === 0))) continue
    const { count, end } = followFrames(head, at, 4)
    const fillsHead =
      head.length < HEAD_BYTES
        ? at === 0 && (count > 1 || end === head.length)
        : end + 4 > head.length && count >= (at === 0 ? 2 : 3)
    if (count === 4 || (at === 0 && count === 3) || fillsHead) return true
  }
  return false
}
