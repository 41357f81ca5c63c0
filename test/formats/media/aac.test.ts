// AAC and ALAC with no decoder, and with a stand-in for WebCodecs. test/outside has the real decoders.
import { info, read } from 'audio-samples'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { expectRejection } from '../../support/audio.js'
import * as S from '../codecs/support.js'
import * as M from './support.js'

const packet = (number) => S.join([0, number >> 8, number & 255, 0xe0])
const packets = (count) => Array.from({ length: count }, (_, i) => packet(i + 1))
const adts = (list, options) => S.join(...list.map((bytes) => M.adts(bytes, options)))
const inMp4 = (header, list, more) =>
  M.mp4(list, { entry: M.aacEntry(header), durations: list.map(() => 1024), ...more })

describe('with no decoder', () => {
  const cookie = S.join(M.words(0, 4096), [0, 24, 40, 10, 14, 6, 0, 0], M.words(0, 0, 8000))
  const alac = M.mp4([S.join(M.zeros(9))], { entry: M.sampleEntry('alac', M.box('alac', cookie)), durations: [4096] })

  test.each([
    [adts(packets(9)), { format: 'aac', encoding: 'aac', sampleRate: 8000, frameCount: 9216 }],
    [inMp4([0x15, 0x88], packets(9), { edits: [[1000, 1024]] }), { format: 'm4a', frameCount: 8000 }],
    [alac, { encoding: 'alac', dtype: 'i24', bitDepth: 24, frameCount: 4096, layout: { name: '5.1' } }],
  ])('info still counts, and read names the decoders', async (bytes, described) => {
    expect(await info(bytes)).toMatchObject({ ...described, readable: false, warnings: [] })
    await expectRejection(read(bytes), 'UnsupportedError', /install the package @audio\/decode-aac.*GPL.*ffmpeg: true/)
  })

  test.each([
    ['that its header states', inMp4([0x2d, 0x94, 0x08, 0x00], packets(9)), 16_000],
    ['that the end of its header states', inMp4([0x15, 0x90, 0x56, 0xe5, 0xc0], packets(9)), 16_000],
    ['that only its packets show', adts(packets(9).map(M.withSbr), { channels: 2 }), 16_000],
    ['of its core, if the header denies SBR', inMp4([0x15, 0x90, 0x56, 0xe5, 0x00], packets(9).map(M.withSbr)), 8000],
  ])('HE-AAC has the rate %s', async (_, bytes, sampleRate) => {
    expect(await info(bytes)).toMatchObject({ sampleRate, channelCount: 2, duration: 9216 / 8000, warnings: [] })
  })

  test('ADTS has its tags read at both ends, and its damage counted', async () => {
    const bytes = adts(packets(9))
    const tagged = await info(S.join(S.id3v2('Song'), bytes, S.apeTag({ Artist: 'Me' }, false), S.id3v1('Song')))
    expect(tagged).toMatchObject({
      frameCount: 9216,
      warnings: [],
      metadata: { tags: { title: 'Song', artist: 'Me' } },
    })
    expect(await info(bytes.with(44, 0))).toMatchObject({
      frameCount: 8192,
      warnings: [expect.stringMatching(/skipped 11 bytes.* 0.512 s/)],
    })
    expect(await info(bytes.subarray(0, -1))).toMatchObject({
      frameCount: 8192,
      warnings: [expect.stringMatching(/truncated/)],
    })
  })
})

describe('through WebCodecs', () => {
  afterEach(() => {
    vi.unstubAllGlobals()
    vi.useRealTimers()
  })

  /**
   * A packet decodes to its number, then that of the packet before, and then how many this decoder has taken, which stands
   * for the noise that runs on. Each result comes one packet late.
   */
  function stubDecoder({ failsOn, stalls = false } = {}) {
    const open = new Set()
    class Decoder {
      static isConfigSupported = async () => ({ supported: true })
      state = 'unconfigured'
      decodeQueueSize = 0
      numbers = [0]
      held = []
      constructor(callbacks) {
        Object.assign(this, callbacks)
        open.add(this)
      }
      configure() {}
      close() {
        this.state = 'closed'
        open.delete(this)
      }
      release() {
        const levels = this.held.pop()
        const copyTo = (plane) => plane.set(levels)
        if (levels) this.output({ numberOfChannels: 1, numberOfFrames: 1024, sampleRate: 8000, copyTo, close() {} })
      }
      decode({ data }) {
        this.decodeQueueSize++
        if (stalls) return
        queueMicrotask(() => {
          if (this.state === 'closed') return
          const number = 256 * data[1] + data[2]
          this.release()
          if (number === failsOn) {
            this.close()
            return this.error(new DOMException('bad packet', 'EncodingError'))
          }
          this.held.push([number, this.numbers.at(-1), this.numbers.push(number)])
          this.decodeQueueSize--
          this.ondequeue()
        })
      }
      flush = () => Promise.resolve().then(() => this.release())
    }
    vi.stubGlobal('AudioDecoder', Decoder)
    vi.stubGlobal('EncodedAudioChunk', function (fields) {
      return fields
    })
    return open
  }
  const column = (audio, index) => M.samplesOf(audio).filter((_, i) => i % 1024 === index)

  test('every packet follows the one before it, and a range has the very samples of a whole read', async () => {
    const open = stubDecoder()
    const bytes = adts(packets(1100))
    const whole = await S.readStrictly(bytes)
    expect([column(whole, 0), column(whole, 1)]).toEqual([M.counting(0, 1100), M.counting(-1, 1099)])
    for (const first of [1, 64, 511, 512, 513, 700, 1024]) {
      const [start, end] = [first * 0.128, (first + 70) * 0.128]
      expect((await S.readStrictly(bytes, { start, end })).equals(whole.trim(start, end))).toBe(true)
    }
    expect(open.size).toBe(0)
  })

  test('a packet that breaks the decoder becomes silence', async () => {
    stubDecoder({ failsOn: 3 })
    expect(column(await S.readDamaged(adts(packets(5)), /invalid; 1024 frames of silence/), 0)).toEqual([1, 2, 0, 4, 5])
  })

  test('a decoder that never answers is an error', async () => {
    stubDecoder({ stalls: true })
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    const refused = expectRejection(read(adts(packets(5))), 'UnsupportedError', /AAC decoder stood still/)
    while (vi.getTimerCount() === 0) await new Promise(setImmediate)
    await vi.runAllTimersAsync()
    await refused
  })
})
