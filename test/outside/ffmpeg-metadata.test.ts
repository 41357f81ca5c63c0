import { info, read, write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/audio.js'

const chapters = [
  { start: 0, end: 1.25, title: 'One = 1' },
  { start: 1.25, end: 3, title: 'Two' },
]

test("an M4A's chapters are kept, and its picture is named when it cannot be written", async () => {
  const cwd = temporaryFolder()
  const ffmpeg = (args) => execFileSync('ffmpeg', ['-v', 'error', ...args.split(' ')], { cwd })
  const sections = chapters.map(
    ({ start, end, title }) =>
      `[CHAPTER]\nTIMEBASE=1/1000\nSTART=${1000 * start}\nEND=${1000 * end}\ntitle=${title.replace('=', '\\=')}`,
  )
  writeFileSync(join(cwd, 'list.txt'), [';FFMETADATA1', 'title=Show', ...sections, ''].join('\n'))
  ffmpeg('-f lavfi -i color=s=16x16 -frames:v 1 cover.png')
  ffmpeg(
    '-f lavfi -i sine=d=3 -i list.txt -i cover.png -map 0 -map 2 -map_metadata 1 -c:v copy -disposition:v attached_pic in.m4a',
  )

  const { metadata } = await info(join(cwd, 'in.m4a'), { ffmpeg: true })
  expect([metadata.tags.title, metadata.chapters]).toEqual(['Show', chapters])
  const warnings = []
  const audio = await read(join(cwd, 'in.m4a'), { ffmpeg: true })
  await write(join(cwd, 'out.mp3'), audio, { metadata, onWarning: (text) => warnings.push(text) })
  expect(warnings).toEqual([expect.stringMatching(/picture/)])
  expect((await info(join(cwd, 'out.mp3'))).metadata.chapters).toEqual(chapters)
})
