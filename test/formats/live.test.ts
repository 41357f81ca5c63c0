import { encode, open, read } from 'audio-samples'
import { expect, test } from 'vitest'
import { randomAudio } from '../support/audio.js'

const audio = randomAudio({ frames: 6 * 16_000, sampleRate: 16_000, dtype: 'i16', amplitude: 0.3 })

/** Noise has a steady bitrate, so the share of the bytes sent is the share of the audio sent. */
const byShare = (bytes, sent) => (sent / bytes.length) * audio.frameCount

/** The position of the last page that has arrived whole. */
function byGranule(bytes, sent) {
  const pages = Buffer.from(bytes.subarray(0, sent))
  const whole = pages.lastIndexOf('OggS', Math.max(0, pages.lastIndexOf('OggS') - 1))
  return whole > 0 ? Number(pages.readBigInt64LE(whole + 6)) : 0
}

test.each([
  ['flac', {}, byShare, 4096],
  ['mp3', { bitrate: 32 }, byShare, 576],
  ['ogg', {}, byGranule, 0],
])(
  'live %s stays within 0.25 s and one frame or page of its bytes',
  async (format, options, framesSent, unitFrames) => {
    const bytes = await encode(audio, { format, ...options })
    let [received, behind] = [0, 0]
    async function* arriving() {
      for (let at = 0; at < bytes.length; at += 100) {
        behind = Math.max(behind, framesSent(bytes, at) - received)
        yield bytes.subarray(at, at + 100)
      }
    }
    const live = await open(arriving(), { live: true })
    const counting = (block) => ((received += block.frameCount), block)
    expect((await live.mapBlocks(counting, 16).collect()).equals(await read(bytes))).toBe(true)
    expect(behind).toBeLessThan(4000 + unitFrames)
  },
)
