import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: /^audio-samples$/, replacement: source('index.ts') },
      { find: 'audio-samples/fp', replacement: source('fp.ts') },
      { find: 'audio-samples/plot', replacement: source('plot/index.ts') },
      { find: '#platform', replacement: source('io/platform/node.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Loading the library once per worker, not once per file, halves the run.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
