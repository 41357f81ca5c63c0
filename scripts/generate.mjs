// Writes the git-ignored *.generated.ts files: the binaries of the kernels and of libopus, and the public faces of the operations.
import { buildKernels } from './build-kernels.mjs'
import { embedLibopus } from './embed-libopus.mjs'
import { listFiles, whenChanged } from './files.mjs'

await buildKernels()
await embedLibopus()

const sources = listFiles('src', /(?<!\.generated)\.ts$/)
await whenChanged('faces', [...sources, ...listFiles('scripts/api', /\.mjs$/)], 'src/index.generated.ts', async () => {
  const { writeFaces } = await import('./api/write-faces.mjs')
  writeFaces(sources)
})
