import { decode } from 'fast-png'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { largestDifference, temporaryFolder } from '../support/audio.js'

test("the README's picture is the one its script makes, and the onsets in it are the tune's", () => {
  const path = join(temporaryFolder(), 'picture.png')
  const printed = execFileSync(process.execPath, ['examples/readme-picture.mjs', path], { encoding: 'utf8' })
  const onsets = /onsets at (.*) s/.exec(printed)[1].split(', ').map(Number)
  expect(largestDifference(onsets, [0.15, 0.55, 0.95, 1.35, 2.15, 2.55, 2.95, 3.35])).toBeLessThan(0.05)

  const [made, kept] = [path, 'docs/picture.png'].map((file) => decode(readFileSync(file)))
  const fix = 'run node examples/readme-picture.mjs'
  expect([made.width, made.height], fix).toEqual([kept.width, kept.height])
  // The tune comes from Math.sin, whose last bits vary by runtime.
  const changed = made.data.filter((value, i) => Math.abs(value - kept.data[i]) > 8)
  expect(changed.length / made.data.length, fix).toBeLessThan(0.001)
})
