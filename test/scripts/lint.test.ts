import { Linter } from 'eslint'
import { resolve } from 'node:path'
import ts from 'typescript-eslint'
import { expect, test } from 'vitest'
import { noCycles } from '../../scripts/lint/cycles.mjs'
import { layers } from '../../scripts/lint/layers.mjs'

function problems(path, code) {
  const config = {
    files: ['**/*.ts'],
    languageOptions: { parser: ts.parser },
    plugins: { project: { rules: { layers, noCycles } } },
    rules: { 'project/layers': 'error', 'project/noCycles': 'error' },
  }
  return new Linter().verify(code, config, resolve(path)).map(({ message }) => message)
}

test('an import may point down the layers, or at a public class as a type', () => {
  const code = "import '../base/errors.js'; import type { AudioSamples } from '../api/audio-samples.generated.js'"
  expect(problems('src/value/value.ts', code)).toEqual([])
})

test('an import that points up is refused, and so is a folder that is no layer', () => {
  expect(problems('src/dsp/new.ts', "import '../io/read.js'")).toEqual([
    expect.stringMatching(/^dsp may not import from io/),
  ])
  expect(problems('src/misc/new.ts', '')).toEqual([expect.stringMatching(/not one of the layers/)])
})

test.each(["import './driver.js'", "import type { Shape } from './driver.js'", "await import('./driver.js')"])(
  'a cycle is refused: %s',
  (code) =>
    expect(problems('src/kernels/block-io.ts', code)).toEqual([
      expect.stringMatching(/^Import cycle: .*driver.ts → .*block-io.ts$/),
    ]),
)
