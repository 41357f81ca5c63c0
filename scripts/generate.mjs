// Writes the git-ignored *.generated.ts files: the kernels' binary and the public faces of the operations.
import { buildKernels } from './build-kernels.mjs'

await buildKernels()
