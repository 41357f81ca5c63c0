import { DTYPES, type Precision, type SampleArray } from '../../base/dtype.js'
import type { Pointer, Workspace } from '../../kernels/workspace.js'
import { BoundedCache } from '../../base/bounded-cache.js'

/** Complex values in a workspace, as an array of real parts and one of imaginary parts. */
export interface Split {
  readonly re: Pointer
  readonly im: Pointer
}

/** A prepared computation that can run in any workspace with enough free memory. */
export interface Plan<Bound> {
  /** The bytes that `bind` allocates, not counting the caller's own buffers. */
  readonly workspaceBytes: number
  /** Allocates tables and scratch arrays. The result lasts as long as the workspace's current job. */
  bind(workspace: Workspace): Bound
}

const MAX_TABLE_BYTES = 4 << 20
const tables = /* @__PURE__ */ new BoundedCache<SampleArray<Precision>>(4 * MAX_TABLE_BYTES)

/** A plan that binds `inner`, then allocates up to `bytes` more. */
export function extendPlan<A, B>(
  inner: Plan<A>,
  bytes: number,
  extend: (bound: A, workspace: Workspace) => B,
): Plan<B> {
  return { workspaceBytes: inner.workspaceBytes + bytes, bind: (workspace) => extend(inner.bind(workspace), workspace) }
}

/** An upper bound on the workspace bytes for arrays of these lengths. */
export function bytesFor(precision: Precision, ...lengths: readonly number[]): number {
  return lengths.reduce((total, length) => total + length * DTYPES[precision].bytes + 128, 0)
}

export function allocateSplit(workspace: Workspace, precision: Precision, length: number): Split {
  return { re: workspace.allocate(precision, length), im: workspace.allocate(precision, length) }
}

/** Swapping the real and imaginary parts before and after a forward transform gives the (unscaled) inverse. */
export function swapped({ re, im }: Split): Split {
  return { re: im, im: re }
}

/** Allocates the table called `name`, and copies it from the cache or has `fill` compute it in place. */
export function loadTable(
  workspace: Workspace,
  precision: Precision,
  name: string,
  length: number,
  fill: (table: Pointer) => void,
): Pointer {
  const key = `${name} ${precision}`
  const kept = tables.get(key)
  if (kept !== undefined) return workspace.upload(precision, kept)
  const table = workspace.allocate(precision, length)
  workspace.scoped(() => fill(table))
  // Count the overhead of each cache entry too, which limits the number of tiny tables.
  const bytes = bytesFor(precision, length) + 256
  if (bytes <= MAX_TABLE_BYTES) tables.set(key, workspace.view(precision, table, length).slice(), bytes)
  return table
}
