// Creating a decoder's WebAssembly instance costs more than decoding a short clip, so a few are kept, reset and reused.

/** The private field through which the decoder packages reach their Emscripten module. */
export interface HasHeap {
  readonly _common: { readonly wasm: { readonly HEAP: ArrayBuffer; malloc(bytes: number): number } }
}

export interface Lease<D> {
  /** Runs `job` on the decoder. If `job` throws, the decoder's state is unknown and it is never reused. */
  use<A>(job: (decoder: D) => A): A
  release(): void
}

const MAX_IDLE = 4
/** Larger than any free gap in a new heap, so allocating this much reveals the top of the used memory. */
const PROBE_BYTES = 1 << 16

export function createInstancePool<D extends HasHeap>(create: () => Promise<D>): () => Promise<Lease<D>> {
  const idle: D[] = []
  /** A snapshot of an unused instance's memory, which is the same for every instance. */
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
