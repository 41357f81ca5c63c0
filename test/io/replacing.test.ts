// Replacing a file, with the system's calls watched and made to fail.
import { read, write } from 'audio-samples'
import { promises, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { expectRejection, randomAudio, temporaryFolder } from '../support/audio.js'

const audio = randomAudio({ frames: 100 })

/** An old file, and a log of flushes and renames. The first renames fail with these codes. */
function watch(...failures) {
  const folder = temporaryFolder()
  const path = join(folder, 'take.wav')
  writeFileSync(path, 'old')
  const calls = []
  const { open, rename } = promises
  vi.spyOn(promises, 'open').mockImplementation(async (...args) =>
    Object.assign(await open(...args), { sync: async () => void calls.push('sync') }),
  )
  vi.spyOn(promises, 'rename').mockImplementation(async (...args) => {
    calls.push('rename')
    const code = failures.shift()
    if (code) throw Object.assign(new Error(code), { code })
    return rename(...args)
  })
  syncBuiltinESMExports()
  onTestFinished(() => {
    vi.restoreAllMocks()
    syncBuiltinESMExports()
  })
  return { folder, path, calls }
}

test('the data is flushed before the rename, unless flush is false', async () => {
  const { path, calls } = watch()
  await write(path, audio)
  await write(path, audio, { flush: false })
  expect(calls).toEqual(['sync', 'rename', 'rename'])
})

test('a rename that fails while another program holds the file is tried again', async () => {
  const { path, calls } = watch('EPERM', 'EBUSY', 'EACCES')
  await write(path, audio, { flush: false })
  expect(calls).toHaveLength(4)
  expect((await read(path)).equals(audio)).toBe(true)
})

test('any other failure is reported at once, and leaves the old file and nothing else', async () => {
  const { folder, path, calls } = watch('EIO')
  await expectRejection(write(path, audio), 'IoError', /EIO/)
  expect([calls, readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['sync', 'rename'], ['take.wav'], 'old'])
})
