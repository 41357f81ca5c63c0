import { read } from 'audio-samples'
import { expect, test } from 'vitest'
import { expectRejection } from '../../support/audio.js'
import { be, bytesOf, le, readEveryWay } from '../../support/chunks.js'
import { sphere } from '../../support/plain-files.js'

const two = le(2, -2, 258)
const oneByte = { sample_n_bytes: 1, sample_byte_format: '1' }

test.each([
  [{ sample_byte_format: '10', sample_coding: 'pcm' }, be(2, -2, 258), 'i16', [-2, 258]],
  [oneByte, le(1, -128, 127), 'u8', [0, 255]],
  [{ sample_n_bytes: 3 }, le(3, -2, 65_537), 'i24', [-2, 65_537]],
  [{ sample_n_bytes: 3, sample_byte_format: '210' }, be(3, -2, 65_537), 'i24', [-2, 65_537]],
  [{ sample_n_bytes: 4, sample_byte_format: '0123' }, le(4, -2, 7), 'i32', [-2, 7]],
  [{ ...oneByte, sample_coding: 'ulaw' }, [0xff, 0], 'i16', [0, -32124]],
  [{ ...oneByte, sample_coding: 'mu-law' }, [0xff, 0], 'i16', [0, -32124]],
  [{ ...oneByte, sample_byte_format: 'mu-law' }, [0xff, 0], 'i16', [0, -32124]],
  [{ sample_n_bytes: '1', sample_byte_format: undefined, sample_coding: 'alaw' }, [0xd5, 0x2a], 'i16', [8, -32256]],
])('%j', async (fields, bytes, dtype, wanted) => {
  const { audio, samples, warnings } = await readEveryWay(sphere(bytes, fields))
  expect([audio.dtype, samples, warnings]).toEqual([dtype, wanted, []])
})

test('fields are tags, in a header of any size, with comments and strings that hold anything', async () => {
  const fields = {
    database_id: 'TIMIT',
    sample_min: -2,
    sample_sig_bits: 16,
    prompt: 'a; b\nc',
    sample_rate: undefined,
  }
  const lines = ['; a comment', 'sample_rate -r 16000.000 ; in Hz', 'speaker_id -s9 ab']
  const { header, samples, warnings } = await readEveryWay(sphere(two, fields, { lines, size: 5120 }))
  expect([header.sampleRate, samples, warnings]).toEqual([16_000, [-2, 258], []])
  expect(header.metadata).toEqual({
    tags: { database_id: 'TIMIT', sample_min: '-2', prompt: 'a; b\nc', speaker_id: 'ab' },
  })
})

test.each([
  [sphere(two, { sample_byte_format: undefined }), /little-endian was assumed/],
  [sphere(two, { channel_count: undefined }), /one channel was assumed/],
  [sphere(two, {}, { lines: ['rubbish'] }), /not a field/],
  [bytesOf(sphere(two).toString('latin1').replace('end_head', '        ')), /no 'end_head'/],
])('a guess gives a warning: %#', async (bytes, warning) => {
  expect(await readEveryWay(bytes)).toMatchObject({ samples: [-2, 258], warnings: [expect.stringMatching(warning)] })
})

test.each([
  [sphere(two, { sample_rate: undefined }), /no sample_rate/],
  [sphere(two, { sample_n_bytes: undefined }), /no sample_n_bytes/],
  [sphere(two, { sample_rate: 'fast' }), /sample_rate is 'fast'/],
  [sphere(two, { sample_count: -1 }), /-1 frames/],
  [sphere(two).subarray(0, 900), /900 of its 1024 bytes/],
  [bytesOf(sphere(two).toString('latin1').replaceAll('\n', '\r\n')), /text mode/],
])('a header that cannot be used is an error: %#', async (bytes, message) => {
  await expectRejection(read(bytes), 'FormatError', message)
})
