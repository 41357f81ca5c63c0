import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'

/** The packages that a built file loads as soon as it is imported. */
function packagesOf(entry) {
  const [files, packages] = [new Set([entry]), new Set()]
  for (const file of files) {
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/\b(?:import|from)\s*"([^"\s]+)";/g)) {
      if (name === '#platform') files.add('dist/platform-node.js')
      else if (name.startsWith('.')) files.add(join(dirname(file), name))
      else packages.add(name)
    }
  }
  return [...packages].sort()
}

test('the figures load their small packages but not the PNG renderer, and the other entries load none of them', () => {
  const drawing = ['d3-array', 'd3-scale-chromatic', 'fast-png']
  const ofFigures = (entry) => packagesOf(entry).filter((name) => [...drawing, '@resvg/resvg-wasm'].includes(name))
  expect(['dist/plot.js', 'dist/index.js', 'dist/fp.js'].map(ofFigures)).toEqual([drawing, [], []])
})
