import { deflateSync } from 'node:zlib'
import { encode, encodeWav, info, read, silence, sine } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { expectFailure } from '../../support/audio.js'
import { aiff, aiffChunk, be, bytesOf, chunk, comm, id3, le, list, ssnd, wav } from '../../support/chunks.js'

const audio = silence({ duration: 1, sampleRate: 8000, dtype: 'i16' })
const FORMATS = ['wav', 'aiff', 'flac', 'mp3', 'ogg']
const bareMp3 = await encode(audio, { format: 'mp3' })
const bareFlac = Buffer.from(await encode(audio, { format: 'flac' }))

const mp3With = (frames, options) => bytesOf(id3(frames, options), bareMp3)
const wavWith = (...chunks) => wav({}, le(2, 1), ...chunks)
const frame = (id, body, flags = 0) => bytesOf(id, be(4, body.length), [0, flags], body)
const comment = (...fields) =>
  bytesOf(le(4, 0, fields.length), ...fields.flatMap((field) => [le(4, field.length), field]))
const AFTER_STREAMINFO = 42
function flacWith(...blocks) {
  const frames = bareFlac.subarray(AFTER_STREAMINFO + 4 + bareFlac.readUIntBE(AFTER_STREAMINFO + 1, 3))
  const heads = [...blocks, [0x81, []]].map(([type, body]) => bytesOf([type], be(3, body.length), body))
  return bytesOf(bareFlac.subarray(0, AFTER_STREAMINFO), ...heads, frames)
}

async function rewrite(file, format, edit = (metadata) => metadata) {
  const warnings = []
  const metadata = edit((await info(file)).metadata)
  const bytes = Buffer.from(await encode(audio, { format, metadata, onWarning: (text) => warnings.push(text) }))
  return { bytes, text: bytes.toString('latin1'), warnings: warnings.join('\n') }
}

describe('extras', () => {
  const picture = bytesOf('\0image/png\0\x03\0', Buffer.alloc(50_000, 0xa7))
  const sources = {
    wav: [wavWith(chunk('wamd', picture)), /'wamd' chunk/],
    aiff: [aiff([comm({ frames: 1 }), ssnd(be(2, 1)), aiffChunk('APPL', picture)]), /'APPL' chunk/],
    flac: [flacWith([6, picture]), /picture/],
    mp3: [mp3With([['APIC', picture]]), /picture/],
  }

  test.each(Object.keys(sources))('of %s go back there, and are named elsewhere', async (own) => {
    const [file, name] = sources[own]
    for (const format of FORMATS) {
      const { bytes, warnings } = await rewrite(file, format)
      expect([bytes.includes(picture), name.test(warnings)], format).toEqual([format === own, format !== own])
    }
  })

  test('survive a trip between threads, are short in JSON, and are named after it', async () => {
    const [file] = sources.mp3
    expect((await rewrite(file, 'mp3', structuredClone)).bytes.includes(picture)).toBe(true)
    expect(JSON.stringify((await info(file)).metadata).length).toBeLessThan(300)
    const stored = await rewrite(file, 'mp3', (metadata) => JSON.parse(JSON.stringify(metadata)))
    expect(stored.warnings).toMatch(/picture.*JSON/)
  })

  test('what cannot be written anywhere is named', async () => {
    const item = bytesOf(le(4, 3, 2), 'Cover Art (Front)\0abc')
    const ape = (flags) => bytesOf('APETAGEX', le(4, 2000, item.length + 32, 1, flags, 0, 0))
    expect((await rewrite(bytesOf(bareMp3, ape(0xa000_0000), item, ape(0x8000_0000)), 'mp3')).warnings).toMatch(
      /Cover Art/,
    )
    const twice = chunk('iXML', bytesOf('<a/>'))
    const { warnings } = await rewrite(wavWith(chunk('PEAK', le(4, 1, 0, 0, 0)), twice, twice), 'wav')
    expect(warnings).toMatch(/'PEAK'.*second 'iXML'/)
  })
})

describe('tags', () => {
  test.each(FORMATS)('repeated fields stay repeated through %s, until edited', async (format) => {
    const file = flacWith([4, comment('ARTIST=One', 'ARTIST=Two; Three')])
    const { bytes } = await rewrite(file, format)
    expect((await rewrite(bytes, 'flac')).text).toMatch(/ARTIST=One[^]{4}ARTIST=Two; Three/)
    const edited = await rewrite(bytes, 'flac', (metadata) => ({ ...metadata, tags: { artist: 'A; B' } }))
    expect([edited.text.match(/ARTIST=[A-Z; ]+/g), edited.warnings]).toEqual([['ARTIST=A; B'], ''])
  })

  test('a date is DATE, and other spellings go back as they came', async () => {
    expect((await rewrite(mp3With([['TYER', '\x001999']]), 'flac')).text).toContain('DATE=1999')
    expect((await rewrite(flacWith([4, comment('DESCRIPTION=d')]), 'ogg')).text).toContain('DESCRIPTION=d')
  })

  test('a comment keeps its language and description, or they are named', async () => {
    const file = mp3With([['COMM', '\0deuNotiz\0Text']])
    expect((await rewrite(file, 'mp3')).bytes.includes(frame('COMM', '\0deuNotiz\0Text'))).toBe(true)
    expect((await rewrite(file, 'flac')).warnings).toMatch(/language of the tag 'Notiz'/)
  })

  test('a value that another structure overrules is named', async () => {
    const file = wavWith(list('INFO', chunk('INAM', bytesOf('Old\0'))), chunk('id3 ', id3([['TIT2', '\0New']])))
    expect((await rewrite(file, 'wav')).warnings).toMatch(/'title', 'Old'/)
  })

  const CYRILLIC = '\xcf\xf0\xe8\xe2\xe5\xf2'
  test.each([
    ['wav', wavWith(list('INFO', chunk('INAM', bytesOf(CYRILLIC))))],
    ['wav', wavWith(chunk('bext', bytesOf(CYRILLIC, Buffer.alloc(596))))],
    ['wav', wavWith(chunk('guan', bytesOf(`Note: ${CYRILLIC}`)))],
    ['aiff', aiff([comm({ frames: 1 }), ssnd(be(2, 1)), aiffChunk('NAME', bytesOf(CYRILLIC))])],
    ['mp3', mp3With([['TIT2', `\0${CYRILLIC}`]])],
    ['mp3', bytesOf(bareMp3, 'TAG', CYRILLIC, Buffer.alloc(118), [255])],
    ['flac', flacWith([4, comment(`TITLE=${CYRILLIC}`)])],
  ])('text in another code page keeps its bytes in %s, or there is a warning (%#)', async (own, file) => {
    expect((await info(file)).warnings).toEqual([expect.stringMatching(/code page/)])
    for (const format of FORMATS) {
      const { bytes, text, warnings } = await rewrite(file, format)
      if (format === own)
        expect([text.includes(CYRILLIC), bytes.includes('Ïðèâåò'), warnings]).toEqual([true, false, ''])
      else expect(text.includes(CYRILLIC) || warnings !== '', format).toBe(true)
    }
  })
})

describe('ID3v2', () => {
  const title = frame('TIT2', '\0Title')

  test('a footer is part of the tag', async () => {
    const tag = id3(title, { version: 4, flags: 0x10 })
    const footed = bytesOf(tag, '3DI', tag.subarray(3, 10))
    for (const file of [bareMp3, bareFlac]) {
      const bytes = bytesOf(footed, id3([['TALB', '\0Album']]), file)
      expect(await info(bytes)).toMatchObject({ metadata: { tags: { title: 'Title', album: 'Album' } }, warnings: [] })
      expect((await read(bytes, { strict: true })).frameCount).toBe(8000)
    }
  })

  test.each([
    ['a bad id', frame('t?x!', '\0odd')],
    ['a size past the end', bytesOf('TALB', be(4, 9999), [0, 0], '\0odd')],
    ['zeros', Buffer.alloc(13)],
  ])('%s loses no later frame, and is reported', async (_, odd) => {
    const file = mp3With(bytesOf(frame('TPE1', '\0A'), odd, title))
    expect(await info(file)).toMatchObject({
      metadata: { tags: { artist: 'A', title: 'Title' } },
      warnings: [expect.stringMatching(/damaged/)],
    })
    expect((await rewrite(file, 'mp3')).warnings).toMatch(/damaged/)
  })

  test('a compressed frame is carried in the layout of version 2.4', async () => {
    const packed = deflateSync('\0Album')
    const { bytes } = await rewrite(mp3With(bytesOf(frame('TALB', bytesOf(be(4, 6), packed), 0x80), title)), 'mp3')
    expect(bytes.includes(frame('TALB', bytesOf(be(4, 6), packed), 0x09))).toBe(true)
  })

  test('older frames become those of version 2.4', async () => {
    const old = Object.entries({
      TYER: '\x002011',
      TDAT: '\x001705',
      TIME: '\x002130',
      TORY: '\x001999',
      TCON: '\0(17)(131)',
    })
    const { text } = await rewrite(mp3With(old), 'mp3')
    expect(text).toMatch(/TDRC[^]{7}2011-05-17T21:30TDOR[^]{7}1999TCON[^]{7}Rock.Indie/)
    const picture = mp3With(bytesOf('PIC', be(3, 9), '\0JPG\x03\0abc'), { version: 2 })
    expect((await rewrite(picture, 'mp3')).bytes.includes(frame('APIC', '\0image/jpeg\0\x03\0abc'))).toBe(true)
  })

  test("a chapter's link stays with it", async () => {
    const link = frame('WXXX', '\0\0link')
    const file = mp3With([['CHAP', bytesOf('c\0', be(4, 250, 1000, 0, 0), title, link)]])
    expect((await info(file)).metadata.chapters).toEqual([{ start: 0.25, end: 1, title: 'Title' }])
    expect((await rewrite(file, 'mp3')).bytes.includes(bytesOf('Title', link))).toBe(true)
  })
})

describe('chapters and GUANO', () => {
  const words = fc.string({ unit: 'grapheme', maxLength: 5 })

  test.each(FORMATS)('any chapters survive in %s', (format) =>
    fc.assert(
      fc.asyncProperty(fc.uniqueArray(fc.nat(999), { minLength: 1 }), words, async (times, title) => {
        const starts = times.sort((a, b) => a - b).map((ms) => ms / 1000)
        const chapters = starts.map((start, i) => ({ start, end: starts[i + 1] ?? 1, title }))
        const bytes = await encode(audio, { format, metadata: { chapters }, onWarning: expect.unreachable })
        expect((await info(bytes)).metadata.chapters).toEqual(chapters)
      }),
      { numRuns: 5, seed: 1 },
    ),
  )

  test('an end that Vorbis comments cannot hold is named', async () => {
    const edit = () => ({ chapters: [{ start: 0, end: 0.5, title: 'A' }] })
    expect((await rewrite(bareFlac, 'flac', edit)).warnings).toMatch(/chapter's end/)
  })

  test('GUANO begins with its version, and a note may have several lines', async () => {
    const guano = { Note: 'a\nb', 'WA|Path': 'C:\\new' }
    const bytes = encodeWav(audio, { metadata: { guano } })
    expect(Buffer.from(bytes).includes('GUANO|Version: 1.0\nNote: a\\nb\nWA|Path: C:\\new\n')).toBe(true)
    expect((await info(bytes)).metadata).toEqual({ guano: { 'GUANO|Version': '1.0', ...guano } })
  })

  test.each([
    [{ chapters: [{ start: 2, end: 1 }] }, /chapters\[0\].end is 1/],
    [{ guano: { 'a:b': 'c' } }, /no colon/],
    [{ extras: [{}] }, /extras\[0\].*info\(\)/],
  ])('%j is refused', (metadata, message) => {
    expectFailure(() => encodeWav(audio, { metadata }), 'ParameterError', message)
  })
})

test('hostile metadata stops at the limits', async () => {
  const chunks = await info(wavWith(Buffer.concat(Array(3000).fill(chunk('abcd', le(2, 1))))))
  expect(chunks.metadata.extras.length).toBeLessThan(1010)
  expect(chunks.warnings).not.toEqual([])
  const values = await info(mp3With([['TPE1', `\0${'a\0'.repeat(500_000)}`]]))
  expect(values.warnings).toEqual([expect.stringMatching(/over 100000 tags/)])
})

test('Ogg files that begin with silence get serial numbers of their own, the same each time', async () => {
  const tone = (frequency, start) => sine({ frequency, duration: 0.2, sampleRate: 8000 }).pad({ start })
  const clips = [tone(440, 3), tone(880, 3), tone(440, 5), audio, audio.pad({ end: 1 }), tone(440, 3)]
  const files = await Promise.all(clips.map((clip) => encode(clip, { format: 'ogg' })))
  const serials = files.map((file) => Buffer.from(file).readUInt32LE(14))
  expect([new Set(serials).size, serials[0]]).toEqual([5, serials[5]])
})
