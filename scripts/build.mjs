// Writes dist/. Usage: build.mjs [--no-types]
import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { writeAssets } from './assets.mjs'
import { oneCoreChunk } from './one-core-chunk.mjs'
import { removeUnusedTypes } from './unused-types.mjs'
import { listFiles, whenChanged } from './files.mjs'
import './generate.mjs'

const ENTRIES = {
  index: 'src/index.ts',
  fp: 'src/fp.ts',
  plot: 'src/plot/index.ts',
  batch: 'src/batch/index.ts',
  'batch-host': 'src/batch/machine/host.ts',
  'batch-thread': 'src/batch/machine/thread.ts',
  cli: 'src/cli/main.ts',
  'cli-thread': 'src/cli/thread.ts',
  kernels: 'src/kernels/compile.ts',
  'platform-node': 'src/io/platform/node.ts',
  'platform-web': 'src/io/platform/web.ts',
}
const inputs = [...listFiles('src', /\.ts$/), ...listFiles('scripts', /\.mjs$/), 'package.json', 'tsconfig.json']

// Our own modules are bundled, because loading hundreds of small files would take longer than most jobs.
await whenChanged('bundle', inputs, 'dist/index.js', async () => {
  const { build } = await import('esbuild')
  for (const name of existsSync('dist') ? readdirSync('dist') : []) {
    if (name !== 'types') rmSync(`dist/${name}`, { recursive: true })
  }
  await build({
    entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, path]) => existsSync(path))),
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    packages: 'external',
    external: ['#platform', '#kernels'],
    // Less text to parse at start-up. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 160,
    logLevel: 'warning',
    plugins: [
      oneCoreChunk(
        listFiles('src', /\.ts$/),
        ['fp', 'plot', 'cli', 'cli-thread', 'batch-thread'].map((name) => ENTRIES[name]),
      ),
    ],
  })
  writeAssets()
})

if (!process.argv.includes('--no-types')) {
  await whenChanged('types', inputs, 'dist/types/index.d.ts', async () => {
    rmSync('dist/types', { recursive: true, force: true })
    const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
    const flags = '--noEmit false --declaration --emitDeclarationOnly --noCheck --outDir dist/types'
    execFileSync(process.execPath, [tsc, ...flags.split(' ')], { stdio: 'inherit' })
    await removeUnusedTypes()
  })
}
