// Metadata that mutagen, metaflac and ffmpeg wrote, as those tools see it after we have written it again.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { info, read, sine, write } from 'audio-samples'
import { afterAll, expect, test } from 'vitest'

const folder = mkdtempSync(join(tmpdir(), 'metadata-'))
afterAll(() => rmSync(folder, { recursive: true }))
const at = (name) => join(folder, name)
const run = (program, ...args) => execFileSync(program, args, { cwd: folder, encoding: 'utf8' })
const python = (code, ...args) => run('/usr/bin/python3', '-c', `import sys, mutagen\n${code}`, ...args)
const tone = sine({ frequency: 440, duration: 2, sampleRate: 8000, dtype: 'i16' })

async function rewrite(from, to) {
  const { metadata, warnings } = await info(at(from))
  expect(warnings).toEqual([])
  await write(at(to), await read(at(from)), { metadata, onWarning: expect.unreachable })
}

const ADD_FRAMES = `
from mutagen.id3 import APIC, COMM, POPM, PRIV, TCON, TDOR, TDRC, TIT2, TPE1, TXXX, USLT, WOAR
file = mutagen.File(sys.argv[1])
file.add_tags()
for frame in [
    TIT2(encoding=1, text='Żółć'), TPE1(encoding=1, text=['One', 'Two']), TDRC(text='2011-05-17'), TDOR(text='1999'),
    TXXX(encoding=1, desc='TAPE', text='7'), COMM(encoding=1, lang='deu', desc='Notiz', text='ä'),
    COMM(encoding=0, lang='eng', desc='', text='plain'), USLT(encoding=1, lang='fra', desc='d', text='la'),
    APIC(encoding=0, mime='image/png', type=3, desc='', data=bytes(range(256)) * 400), POPM(email='a', rating=9),
    PRIV(owner='o', data=b'\\xff\\xe0'), WOAR(url='artist'), TCON(encoding=0, text='Rock'),
]: file.tags.add(frame)
if sys.argv[2] == '3': file.tags.update_to_v23()
file.save(v2_version=int(sys.argv[2]), v23_sep=None)`

const LIST_FRAMES = `
import re
print(sorted(re.sub('encoding=<.*?>, ', '', repr(frame)) for frame in mutagen.File(sys.argv[1]).tags.values()))`

test.each([
  ['mp3', '3'],
  ['mp3', '4'],
  ['wav', '3'],
  ['aiff', '4'],
])('mutagen finds its own frames again in %s, from ID3v2.%s', async (format, version) => {
  await write(at(`in.${format}`), tone)
  python(ADD_FRAMES, `in.${format}`, version)
  await rewrite(`in.${format}`, `out.${format}`)
  expect(python(LIST_FRAMES, `out.${format}`)).toBe(python(LIST_FRAMES, `in.${format}`))
})

const ADD_FIELDS = `
import base64
from mutagen.flac import Picture
file = mutagen.File(sys.argv[1])
picture = Picture()
picture.data = bytes(range(256)) * 400
file.update(ARTIST=['One', 'Two'], DATE='2020', DESCRIPTION='Żółć', CHAPTER000='00:00:00.000', CHAPTER000URL='link')
file['METADATA_BLOCK_PICTURE'] = base64.b64encode(picture.write()).decode()
if sys.argv[1].endswith('flac'): file.add_picture(picture)
file.save()`

test.each(['flac', 'ogg'])('mutagen and metaflac find the same fields and pictures again in %s', async (format) => {
  await write(at(`in.${format}`), tone)
  python(ADD_FIELDS, `in.${format}`)
  await rewrite(`in.${format}`, `out.${format}`)
  const fieldsOf = (name) => python('print(sorted(mutagen.File(sys.argv[1]).tags))', name)
  expect(fieldsOf(`out.${format}`)).toBe(fieldsOf(`in.${format}`))
  if (format !== 'flac') return
  const pictureOf = (name) => run('metaflac', '--export-picture-to=-', name)
  expect(pictureOf('out.flac')).toBe(pictureOf('in.flac'))
})

test.each(['mp3', 'wav', 'aiff', 'flac', 'ogg'])('ffprobe reads 300 chapters and a date in %s', async (format) => {
  const chapters = Array.from({ length: 300 }, (_, i) => ({ start: i / 200, end: (i + 1) / 200, title: `Część ${i}` }))
  await write(at(`c.${format}`), tone.trim(0, 1.5), { metadata: { chapters, tags: { date: '2020-05-17' } } })
  const shown = ['-show_chapters', '-show_format', '-show_streams']
  const found = JSON.parse(run('ffprobe', '-v', 'error', '-of', 'json', ...shown, `c.${format}`))
  expect(found.chapters.map(({ start_time, tags }) => [Number(start_time), tags.title])).toEqual(
    chapters.map(({ start, title }) => [start, title]),
  )
  const tags = { ...found.format.tags, ...found.streams[0].tags }
  expect(tags.date ?? tags.DATE).toBe('2020-05-17')
})
