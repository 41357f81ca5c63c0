// The package's `#kernels` import. In workerd, which compiles only what is imported as a file, the build replaces it.
import { bytesOfBase64 } from '../base/base64.js'
import { BINARY_BASE64 } from './binary.generated.js'

export function compileKernels(): WebAssembly.Module {
  return new WebAssembly.Module(bytesOfBase64(BINARY_BASE64))
}
