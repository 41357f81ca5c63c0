import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url))

const outside = process.argv.some((argument) => argument.includes('test/outside'))

export default defineConfig({
  resolve: {
    alias: [
      { find: /^audio-samples$/, replacement: source('index.ts') },
      { find: 'audio-samples/fp', replacement: source('fp.ts') },
      { find: 'audio-samples/plot', replacement: source('plot/index.ts') },
      { find: 'audio-samples/batch', replacement: source('batch/index.ts') },
      { find: '#kernels', replacement: source('kernels/compile.ts') },
      { find: '#platform', replacement: source('io/platform/node.ts') },
    ],
  },
  test: {
    // The tests in test/outside need tools from the system, so only `npm run test:outside` runs them.
    include: [outside ? 'test/outside/**/*.test.ts' : 'test/**/*.test.ts'],
    exclude: ['**/node_modules/**', ...(outside ? [] : ['test/outside/**'])],
    typecheck: { include: ['test/types/*.test-d.ts'], tsconfig: 'test/types/tsconfig.json' },
    setupFiles: ['test/support/setup.ts'],
    // Loading the library once per worker, not once per file, halves the run.
    isolate: false,
    // The default leaves one core free, which on two cores doubles the run.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
