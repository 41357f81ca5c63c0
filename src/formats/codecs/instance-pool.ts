// A new WebAssembly instance of a decoder costs more than decoding a short clip, so a few are kept and rewound.

/** The part of an Emscripten module that the decoder packages keep inside. */
export interface HasHeap {
  readonly _common: { readonly wasm: { readonly HEAP: ArrayBuffer; malloc(bytes: number): number } }
}

export interface Lease<D> {
  /** Runs `job` on the decoder. One that has thrown may be in any state, and is not used again. */
  use<A>(job: (decoder: D) => A): A
  release(): void
}

const MAX_IDLE = 4
/** More than any hole in a new heap, so that a block of this size comes from its top. */
const PROBE_BYTES = 1 << 16

export function createInstancePool<D extends HasHeap>(create: () => Promise<D>): () => Promise<Lease<D>> {
  const idle: D[] = []
  /** The memory of an instance before its first use. All begin alike. */
  let fresh: Uint8Array | undefined
  return async () => {
    let decoder: D | undefined = idle.pop() ?? (await create())
    const { wasm } = decoder._common
    fresh ??= new Uint8Array(wasm.HEAP, 0, wasm.malloc(PROBE_BYTES) + 2 * PROBE_BYTES).slice()
    new Uint8Array(wasm.HEAP).set(fresh)
    return {
      use(job) {
        const taken = decoder as D
        decoder = undefined
        const result = job(taken)
        decoder = taken
        return result
      },
      release() {
        if (decoder && idle.length < MAX_IDLE) idle.push(decoder)
        decoder = undefined
      },
    }
  }
}
