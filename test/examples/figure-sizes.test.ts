import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'

test('of the four figures measured, only the report grows, by the 16-bit samples of its player in base64', () => {
  // From 8 s on, a spectrogram has a window for every pixel.
  const printed = execFileSync(process.execPath, ['examples/figure-sizes.mjs', '8', '12'], { encoding: 'utf8' })
  const sizes = [...printed.matchAll(/(\d+) kB/g)].map(([, kilobytes]) => Number(kilobytes))
  const growth = sizes.slice(4).map((size, i) => size - sizes[i])
  expect(growth).toHaveLength(4)
  expect(Math.max(...growth.slice(0, 3))).toBeLessThan(30)
  expect(Math.abs(growth[3] - (4 * 44.1 * 2 * 4) / 3)).toBeLessThan(30)
})
