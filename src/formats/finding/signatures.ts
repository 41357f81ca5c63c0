// What counts as the beginning of audio in the midst of other bytes. It takes more proof there than at byte 0.
import { asciiAt, uintAt } from '../bytes/binary.js'
import { followFrames, parseMpegHeader } from '../mp3/frame-header.js'

/* eslint-disable no-control-regex */
/** Each has a control character, so that text which only names a format does not match. */
const SIGNATURES = [
  /(RIF[FX]|RF64|BW64)....(WAVE|AVI )[ -~]{4}.{0,3}\0/,
  /riff\.\x91\xcf\x11/,
  /FORM....AIF[FC][ -~]{4}\0/,
  /fLaC[\0\x80]\0\0\x22/,
  /OggS\0[\x02\x06]/,
  /\0\0..(ftyp|styp)[ -~]{4}/,
  /\x1aE\xdf\xa3.{1,40}(webm|matroska)/,
  /0&\xb2\x75\x8e\x66\xcf\x11/,
  /caff\0\x01\0\0desc|\.snd\0\0...{4}\0\0\0|NIST_1A\n +\d+\n|#!AMR(-WB)?\n|wvpk...\0.\x04|MAC .[\x0e\x0f]/,
  /MPCKSH.[^]{4}\x08|TTA1\x01\0|DSD \x1c\0\0\0|FLV\x01.\0\0\0\x09|\.RMF\0\0\0|Creative Voice File\x1a/,
  /\x7f\xfe\x80\x01\xfc|\0\0\x01\xba[\x21-\x2f\x44-\x7f].{7,9}\0\0\x01/,
  /(G[\0-\x7f].[\x10-\x3f].{184}){6}/,
]
const TAGS = /ID3[\x02-\x04]\0.{5}([A-Z\d]{3}|\0\0\0)|APETAGEX(\xd0\x07|\xe8\x03)\0\0/
/** The sync words of MPEG audio, ADTS and AC-3, which prove nothing until more frames follow. */
const SYNC_WORDS = /\xff(?=[\xe2-\xff][\x10-\xeb]|[\xf0\xf1\xf8\xf9])|\x0b\x77/

/** Archives, documents, pictures and programs. Audio inside one is not the file's own. */
const OTHER_FILES =
  /^(PK\x03\x04|%PDF|\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*|\x7fELF|MZ.\0|\xcf\xfa\xed\xfe|\0asm|\x1f\x8b|Rar!|7z\xbc|SQLite|\xd0\xcf\x11\xe0|\x89HDF|\x93NUMPY|PAR1|ARROW1|!<arch>|RIFF....WEBP|.{257}ustar)/s
/* eslint-enable no-control-regex */

const MARKS = new RegExp(
  `(?<tag>${TAGS.source})|(?<signature>${SIGNATURES.map(({ source }) => source).join('|')})|${SYNC_WORDS.source}`,
  'gs',
)

/** Enough for the longest run of frames that is asked for. */
export const PROOF_BYTES = 1 << 15
/** In kbit/s. */
const AC3_BITRATES = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640]

export function isOtherFile(head: Uint8Array): boolean {
  return OTHER_FILES.test(asciiAt(head, 0, 262))
}

export interface Mark {
  readonly at: number
  readonly kind: 'tag' | 'signature' | 'sync'
}

/** The places before `end` where a tag or audio may begin, in order. */
export function* marksIn(bytes: Uint8Array, end: number): Generator<Mark> {
  let text = ''
  for (let at = 0; at < bytes.length; at += 4096) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 4096)) as string
  }
  for (const { index, groups } of text.matchAll(MARKS)) {
    if (index >= end) return
    yield { at: index, kind: groups?.tag ? 'tag' : groups?.signature ? 'signature' : 'sync' }
  }
}

/** The length of the ADTS, AC-3 or E-AC-3 frame at `at`, or 0. */
function foreignFrameLength(bytes: Uint8Array, at: number): number {
  if (bytes[at] === 0xff && (bytes[at + 1] & 0xf6) === 0xf0) {
    const length = (uintAt(bytes, at + 3, 3, true) >> 5) & 0x1fff
    return length > 7 && ((bytes[at + 2] >> 2) & 15) < 13 ? length : 0
  }
  if (bytes[at] !== 0x0b || bytes[at + 1] !== 0x77) return 0
  if (bytes[at + 5] >> 3 > 10) return 2 * ((uintAt(bytes, at + 2, 2, true) & 0x7ff) + 1)
  const sampleRate = [48_000, 44_100, 32_000][bytes[at + 4] >> 6]
  const words = Math.floor((AC3_BITRATES[(bytes[at + 4] & 63) >> 1] * 96_000) / sampleRate)
  return 2 * (words + (sampleRate === 44_100 ? bytes[at + 4] & 1 : 0)) || 0
}

/** The samples of a steady tone repeat, and a chance header with them. Real frames repeat only when mostly filler. */
function isRepeating(bytes: Uint8Array, at: number, length: number): boolean {
  const frame = bytes.subarray(at, at + length)
  if (!frame.every((byte, i) => byte === bytes[at + length + i])) return false
  return frame.filter((byte, i) => byte === frame[i - 1]).length < length / 4
}

/** Whether `count` ADTS or AC-3 frames follow one another from `at`. */
export function hasForeignFrames(bytes: Uint8Array, at: number, count: number): boolean {
  for (let next = at, left = count; left > 0; left--) {
    const length = foreignFrameLength(bytes, next)
    if (length === 0 || bytes[next + 1] !== bytes[at + 1]) return false
    next += length
  }
  return !isRepeating(bytes, at, foreignFrameLength(bytes, at))
}

/** Whether `count` MPEG frames follow one another from `at`. A free-format header is too likely a chance match. */
export function hasMpegFrames(bytes: Uint8Array, at: number, count: number): boolean {
  const header = parseMpegHeader(bytes, at)
  if (!header || header.bitrate === 0) return false
  // A sample of -1 in PCM begins like a header of layer I.
  const wanted = header.layer === 1 ? 4 * count : count
  const found = followFrames(bytes, at, wanted)
  const isRun = found.count === wanted || (header.layer > 1 && found.count >= 3 && found.end === bytes.length)
  return isRun && !isRepeating(bytes, at, header.byteLength)
}
