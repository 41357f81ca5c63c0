import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'
import { noCycles } from './scripts/lint/cycles.mjs'
import { layers } from './scripts/lint/layers.mjs'

const INEXACT =
  'sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log log1p log2 log10 pow hypot cbrt random'
const repeatable = 'Its bits vary by runtime: use kernels/math.ts, or a seeded generator.'
const fpTsPaths = {
  regex: '^fp-ts(?!/lib/.+\\.js$)',
  message: "Plain Node resolves only paths like 'fp-ts/lib/Either.js'.",
}
const nodeModules = { regex: '^node:', message: 'Only io/platform/, batch/ and cli/ may touch a runtime.' }

export default defineConfig(
  { ignores: ['**/dist', 'site', '.cache', '**/*.generated.ts'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: 'error', 'no-restricted-imports': ['error', { patterns: [fpTsPaths] }] },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/kernels/assembly/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { project: { rules: { layers, 'no-cycles': noCycles } } },
    rules: {
      'project/layers': 'error',
      'project/no-cycles': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/io/platform/**', 'src/batch/**', 'src/cli/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [fpTsPaths, nodeModules] }] },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/kernels/assembly/**', 'src/plot/**', 'src/cli/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...INEXACT.split(' ').map((property) => ({ object: 'Math', property, message: repeatable })),
      ],
      'no-restricted-syntax': [
        'error',
        { selector: 'BinaryExpression[operator="**"]:not([left.value=2])', message: repeatable },
      ],
    },
  },
  // In AssemblyScript `==` is the strict comparison, and 64-bit literals are exact.
  { files: ['src/kernels/assembly/**'], rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' } },
)
