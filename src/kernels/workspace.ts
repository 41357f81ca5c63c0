import { compileKernels } from '#kernels'
import { DTYPES, type DType, type Plane, type SampleArray } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import type { FloatKernels, PlainKernels } from './binary.generated.js'

/** A byte offset into a workspace's memory. */
export type Pointer = number

/** Every kernel. Those generic in their float type are under `f32` and `f64`. */
export type Kernels = PlainKernels & { readonly f32: FloatKernels; readonly f64: FloatKernels }

const PAGE_BYTES = 65_536
/** The module's own tables, such as those of `log` and `pow`, live below this. */
const STATIC_BYTES = PAGE_BYTES
/** Pages that are never touched cost no resident memory. */
const SHARED_BYTES = 24 << 20
/** Every job may use this much beyond what it asked for: its block buffers, those of pending steps, alignment and small tables. */
const HEADROOM_BYTES = 4 << 20
/** Pointers stay positive as 32-bit integers. */
const MAX_BYTES = 0x7fff_0000
const ALIGNMENT = 64
/** Large arrays from the system's allocator start this far into a cache line, and copying is faster at equal offsets. */
const LINE_OFFSET = 16

let compiled: WebAssembly.Module | undefined
let shared: Workspace | undefined

function compile(): WebAssembly.Module {
  try {
    return compileKernels()
  } catch (cause) {
    const fix = "use Node 20+ or a current browser, and allow 'wasm-unsafe-eval' in any content security policy"
    return fail('UnsupportedError', `this runtime cannot compile WebAssembly SIMD; ${fix}`, cause)
  }
}

function instantiate(memory: WebAssembly.Memory): Kernels {
  const { exports } = new WebAssembly.Instance((compiled ??= compile()), { env: { memory } })
  const entries = Object.entries(exports)
  const withPrefix = (prefix: string): unknown =>
    Object.fromEntries(
      entries.filter(([name]) => name.startsWith(prefix)).map(([name, kernel]) => [name.slice(prefix.length), kernel]),
    )
  return { ...exports, f32: withPrefix('f32_'), f64: withPrefix('f64_') } as unknown as Kernels
}

/** The kernels with scratch memory that never grows, so views of it stay valid. Allocation is a stack. */
export class Workspace {
  readonly kernels: Kernels
  readonly #buffer: ArrayBuffer
  #top = STATIC_BYTES + LINE_OFFSET

  constructor(bytes: number) {
    const pages = Math.ceil((STATIC_BYTES + bytes) / PAGE_BYTES)
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages })
    this.kernels = instantiate(memory)
    this.#buffer = memory.buffer
  }

  get freeBytes(): number {
    return this.#buffer.byteLength - this.#top
  }

  /** Room for `length` values, not cleared, followed by 64 spare bytes that a vector loop may run into. */
  allocate(dtype: DType, length: number): Pointer {
    const bytes = (Math.ceil((length * DTYPES[dtype].bytes) / ALIGNMENT) + 1) * ALIGNMENT
    if (bytes > this.freeBytes) fail('LimitError', `${bytes} bytes of scratch memory were needed but not reserved`)
    const pointer = this.#top
    this.#top += bytes
    return pointer
  }

  allocateZeros(dtype: DType, length: number): Pointer {
    const pointer = this.allocate(dtype, length)
    this.view(dtype, pointer, length).fill(0)
    return pointer
  }

  /** Allocates and fills with a copy of `values`. */
  upload(dtype: DType, values: ArrayLike<number>): Pointer {
    const pointer = this.allocate(dtype, values.length)
    this.view(dtype, pointer, values.length).set(values)
    return pointer
  }

  /** A typed array over the scratch memory. It must not outlive the job: `slice()` what is to be kept. */
  view<D extends DType>(dtype: D, pointer: Pointer, length: number): SampleArray<D> {
    const view: Plane = new DTYPES[dtype].Array(this.#buffer, pointer, length)
    return view as SampleArray<D>
  }

  /** Runs `job`, then frees what it allocated. */
  scoped<A>(job: (workspace: Workspace) => A): A {
    const top = this.#top
    try {
      return job(this)
    } finally {
      this.#top = top
    }
  }
}

function sharedWorkspace(): Workspace {
  return (shared ??= new Workspace(SHARED_BYTES))
}

/** For kernels that touch no scratch memory. */
export function scalarKernels(): Kernels {
  return sharedWorkspace().kernels
}

/**
 * Runs a synchronous job with `bytes` of scratch memory plus 4 MiB, so jobs with a few block buffers pass 0. Calls may
 * nest. WebAssembly memory never shrinks, so a large job gets an instance of its own, which is dropped afterwards.
 */
export function withWorkspace<A>(bytes: number, job: (workspace: Workspace) => A): A {
  const needed = bytes + HEADROOM_BYTES
  if (needed + STATIC_BYTES > MAX_BYTES) {
    const problem = `this needs ${Math.ceil(bytes / 1e6)} MB of working memory at once and the limit is 2 GiB`
    fail('LimitError', `${problem}; use a shorter stretch`)
  }
  return (needed <= sharedWorkspace().freeBytes ? sharedWorkspace() : new Workspace(needed)).scoped(job)
}
