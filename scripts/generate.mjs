// Writes the git-ignored *.generated.ts files: the kernels' binary and the public faces of the operations.
import { buildKernels } from './build-kernels.mjs'
import { listFiles, whenChanged } from './files.mjs'

await buildKernels()

const sources = listFiles('src', /(?<!\.generated)\.ts$/)
await whenChanged('faces', [...sources, ...listFiles('scripts/api', /\.mjs$/)], 'src/index.generated.ts', async () => {
  const { writeFaces } = await import('./api/write-faces.mjs')
  writeFaces(sources)
})
