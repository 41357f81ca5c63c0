import { encode, whiteNoise } from 'audio-samples'
import * as S from '../codecs/support.js'

/** Noise keeps every band and the bit reservoir busy, so a short run-up shows. */
export function busyMp3({ sampleRate = 48_000, channels = 2, seconds = 2, ...options }) {
  const noise = whiteNoise({ duration: seconds, sampleRate, channels, seed: 1 })
  const audio = S.sweeps({ frames: noise.frameCount, channels, sampleRate }).mix(noise.convert('f32').scale(0.1))
  return encode(audio, { format: 'mp3', ...options })
}

/** Mono layer II at 48 kHz and 192 kbit/s. Any bits are valid; few bands are allocated, so that they fit. */
export function layer2(count) {
  const frame = (_, i) => S.join([0xff, 0xfd, 0xa4, 0xc0, 0x44, 0x44], new Uint8Array(9), S.noiseBytes(561, i + 1))
  return S.join(...Array.from({ length: count }, frame))
}

export function iTunSmpb(delay, padding, length, encoding = 'latin1') {
  const hex = (value, width = 8) => value.toString(16).toUpperCase().padStart(width, '0')
  const mark = encoding === 'latin1' ? '' : '\ufeff'
  const text = `${mark}iTunSMPB\0${mark} ${hex(0)} ${hex(delay)} ${hex(padding)} ${hex(length, 16)} ${hex(0)}`
  const body = S.join([mark ? 1 : 0], 'eng', Buffer.from(text, encoding as BufferEncoding))
  return S.id3v2('Song', S.join('COMM', S.be(body.length, 4), [0, 0], body))
}
