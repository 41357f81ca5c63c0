import { read, whiteNoise, write } from 'audio-samples'
import { report } from 'audio-samples/plot'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { workspace } from './running.js'

test('the streamed report names the codec, and is the report of the audio that is read whole', async () => {
  const { run, path } = workspace()
  const noise = whiteNoise({ duration: 12, sampleRate: 8000, dtype: 'i16', seed: 1 })
  await Promise.all(['a.flac', 'b.ogg'].map((name) => write(path(name), noise)))
  expect(await run('report a.flac b.ogg --start 1 --jobs 1')).toMatchObject({ code: 0 })
  const whole = report(await read(path('a.flac'), { start: 1 }), { title: 'a.flac', codec: 'FLAC, 16 bits' })
  expect(readFileSync(path('a.html'), 'utf8') === whole.toHtml()).toBe(true)
  expect(/>Codec<\/th><td>([^<]*)/.exec(readFileSync(path('b.html'), 'utf8'))[1]).toMatch(/vorbis/i)
})
