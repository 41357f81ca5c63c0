import { existsSync, readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { text } from 'node:stream/consumers'
import { expect, test } from 'vitest'
import { platform } from '../../src/io/platform/node.js'
import { platform as web } from '../../src/io/platform/web.js'
import { expectRejection } from '../support/audio.js'

const node = (script, args = [], options) => platform.spawn(process.execPath, ['-e', script, ...args], options)

test('a program gets its arguments with no shell, and its output waits for a late reader', async () => {
  const program = await node('console.log(process.argv[1]); console.error("oh"); process.exitCode = 3', ['$HOME; "x"'])
  expect(await program.exit).toEqual({ code: 3, stderr: 'oh\n' })
  expect(await text(program.stdout)).toBe('$HOME; "x"\n')
})

test('a program is fed its input, and may leave it unread', async () => {
  const input = [Buffer.from('a'), Buffer.alloc(1 << 20, 'b')]
  expect(await text((await node('process.stdin.pipe(process.stdout)', [], { input })).stdout)).toHaveLength(
    1 + (1 << 20),
  )
  expect((await (await node('0', [], { input })).exit).code).toBe(0)
})

test('an abort kills the program and ends its output', async () => {
  const controller = new AbortController()
  const program = await node('setInterval(() => {}, 1000)', [], { signal: controller.signal })
  controller.abort()
  expect([await text(program.stdout), (await program.exit).code]).toEqual(['', null])
})

test('a missing program is an IoError', async () => {
  expect((await expectRejection(platform.spawn('./no-such-program', []), 'IoError')).cause.code).toBe('ENOENT')
})

test('a temporary file goes with its folder', async () => {
  const file = await platform.createTemporaryFile('clip.wav')
  await file.append(Buffer.from('ab'))
  await file.append(Buffer.from('c'))
  expect(readFileSync(file.path, 'utf8')).toBe('abc')
  await file.remove()
  expect(existsSync(dirname(file.path))).toBe(false)
})

test('on the web, a path is an UnsupportedError that names what works', () =>
  expectRejection(web.resolvePath('a.wav'), 'UnsupportedError', /Blob/))
