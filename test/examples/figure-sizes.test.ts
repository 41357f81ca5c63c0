import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'

test("no SVG grows with the audio, and a report's page grows by the 16-bit samples of its player in base64", () => {
  // From 8 s on, a spectrogram has a window for every pixel.
  const printed = execFileSync(process.execPath, ['examples/figure-sizes.mjs', '8', '12'], { encoding: 'utf8' })
  function growthOf(format) {
    const sizes = [...printed.matchAll(new RegExp(`${format} (\\d+) kB`, 'g'))].map(([, size]) => Number(size))
    expect(sizes).toHaveLength(8)
    return sizes.slice(4).map((size, i) => size - sizes[i])
  }
  expect(Math.max(...growthOf('SVG'))).toBeLessThan(30)
  // A page also holds detail for zooming, which the report shares with the waveform and the spectrogram.
  const [waveform, , spectrogram, report] = growthOf('HTML')
  expect(Math.abs(report - waveform - spectrogram - (4 * 44.1 * 2 * 4) / 3)).toBeLessThan(30)
})
