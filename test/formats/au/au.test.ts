import { info, read } from 'audio-samples'
import { expect, test } from 'vitest'
import { expectRejection } from '../../support/audio.js'
import { be, bytesOf, le, readEveryWay } from '../../support/chunks.js'
import { au, float } from '../../support/plain-files.js'

test.each([false, true])('every encoding, with little-endian %s', async (isLittle) => {
  const int = isLittle ? le : be
  for (const [encoding, bytes, dtype, wanted] of [
    [1, [0xff, 0], 'i16', [0, -32124]],
    [2, int(1, -128, 127), 'u8', [0, 255]],
    [3, int(2, -2, 258), 'i16', [-2, 258]],
    [4, int(3, -2, 65_537), 'i24', [-2, 65_537]],
    [5, int(4, -(2 ** 31), 7), 'i32', [-(2 ** 31), 7]],
    [6, float(4, 1.5, isLittle), 'f32', [1.5]],
    [7, float(8, 0.1, isLittle), 'f64', [0.1]],
    [27, [0xd5, 0x2a], 'i16', [8, -32256]],
  ]) {
    const { audio, samples, warnings } = await readEveryWay(au(bytes, { encoding, isLittle }))
    expect([audio.dtype, samples, warnings]).toEqual([dtype, wanted, []])
  }
})

test.each([
  ['\0\0\0\0', {}],
  ['A note\non two lines\0\0', { tags: { comment: 'A note\non two lines' } }],
  ['Title=T\xc3\xaf\nTrack=3\nsite=a=b\nWords\0', { tags: { title: 'Tï', track: '3', site: 'a=b', comment: 'Words' } }],
  ['AFsp\0program: CopyAudio\0', { tags: { comment: 'AFsp\nprogram: CopyAudio' } }],
  ['\x01\x02\x03\x04', { extras: [expect.objectContaining({ name: 'a binary AU annotation' })] }],
])('the annotation %j', async (note, metadata) => {
  const { header, samples, warnings } = await readEveryWay(au(be(2, 5), { note }))
  expect([header.metadata, samples, warnings]).toEqual([metadata, [5], []])
})

test('zeros after the samples are padding, and other bytes are counted in a warning', async () => {
  expect(await readEveryWay(bytesOf(au(be(2, 5)), Buffer.alloc(486)))).toMatchObject({ samples: [5], warnings: [] })
  expect((await info(au(be(2, 5, 6, 7), { size: 2 }))).warnings).toEqual([expect.stringContaining('for 4 bytes')])
})

test('an impossible header is an error that names the field', async () => {
  await expectRejection(read(au(be(2, 5), { offset: 8 })), 'FormatError', /begin at byte 8/)
  await expectRejection(read(au(be(2, 5), { offset: 99 })), 'FormatError', /begin at byte 99/)
  await expectRejection(read(au(be(2, 5), { rate: 0 })), 'FormatError', /sample rate of 0/)
})

test('little-endian AU, which ffmpeg lacks, is read here whatever the ffmpeg option says', async () => {
  expect((await read(au(le(2, 5), { isLittle: true }), { ffmpeg: '/nowhere/ffmpeg' })).frameCount).toBe(1)
})

test.each([
  ['\0ds.', true, le],
  ['.sd\0', false, be],
])("DEC's mark %j", async (mark, isLittle, int) => {
  expect((await readEveryWay(bytesOf(mark, au(int(2, 5), { isLittle }).subarray(4)))).samples).toEqual([5])
})
