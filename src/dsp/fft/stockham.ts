import { DTYPES, type Precision } from '../../base/dtype.js'
import type { FloatKernels } from '../../kernels/binary.generated.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor, loadTable, type Plan, type Split } from './scratch.js'

/** A forward complex transform that moves its data back and forth between two buffers. */
export interface Passes {
  /** Whether the result ends in the spare buffer. */
  readonly endsInSpare: boolean
  /**
   * Transforms `data`, and returns whichever buffer holds the result. Given a `source`, reads that instead and leaves
   * it unchanged. If `source.im` is 0, `source.re` holds the real and imaginary parts interleaved.
   */
  run(data: Split, spare: Split, source?: Split): Split
}

interface Pass {
  readonly radix: number
  /** How many neighbouring values share their twiddles. */
  readonly run: number
  /** How many sets of twiddles there are. */
  readonly runCount: number
  /** Where they start in the table, in bytes. */
  readonly offset: number
}

/** The radix of each pass. Large ones come early, so that the values that share twiddles soon fill a SIMD vector. */
function radicesOf(size: number, batch: number): number[] {
  const radices = []
  let rest = size
  for (const radix of [4, 7, 5, 3]) for (; rest % radix === 0; rest /= radix) radices.push(radix)
  // A factor of 2 comes last. With a second 4 it makes an 8, which saves a pass.
  if (rest === 2) radices.push(radices[1] === 4 ? 2 * radices.splice(1, 1)[0] : 2)
  // A pass whose runs are shorter than a vector writes past its target. That is safe only for the spare buffer, as the
  // caller's two arrays may be adjacent, so insert a radix-1 pass (a copy) to swap the buffers.
  if (radices.length > 1 && batch * radices[0] < 4) radices.splice(1, 0, 1)
  return radices
}

class BoundPasses implements Passes {
  readonly endsInSpare: boolean

  constructor(
    readonly kernels: FloatKernels,
    readonly passes: readonly Pass[],
    /** The first pass, if it has a kernel of its own. */
    readonly across: Pass | undefined,
    readonly count: number,
    readonly table: Pointer,
  ) {
    this.endsInSpare = passes.length % 2 === 1
  }

  run(data: Split, spare: Split, source = data): Split {
    const { kernels, passes, across, count, table } = this
    let from = source
    if (source.im === 0 && across === undefined) {
      kernels.fftUnzip(source.re, data.re, data.im, count)
      from = data
    }
    for (const pass of passes) {
      const to = from === spare ? data : spare
      if (pass === across) kernels.fftFirstPass(from.re, from.im, to.re, to.im, count, table)
      else kernels.fftPass(from.re, from.im, to.re, to.im, count, pass.radix, pass.run, table + pass.offset)
      from = to
    }
    return from
  }
}

/** Plans the FFT of `batch` interleaved signals, for a size with no prime factor above 7. */
export function stockhamPlan(size: number, precision: Precision, batch = 1): Plan<Passes> {
  const { bytes } = DTYPES[precision]
  const count = size * batch
  const passes: Pass[] = []
  let tableLength = 0
  let run = batch
  for (const radix of radicesOf(size, batch)) {
    const runCount = count / run / radix
    passes.push({ radix, run, runCount, offset: tableLength * bytes })
    tableLength += 2 * (radix - 1) * runCount
    run *= radix
  }
  const across = batch === 1 && size % 4 === 0 && size >= 16 ? passes[0] : undefined

  return {
    workspaceBytes: bytesFor(precision, tableLength),
    bind(workspace) {
      const kernels = workspace.kernels[precision]
      const table = loadTable(workspace, precision, `twiddles ${size} ${batch}`, tableLength, (start) => {
        for (const pass of passes) {
          const { radix, runCount, offset } = pass
          const [row, spacing] = pass === across ? [runCount * bytes, 1] : [bytes, 2 * (radix - 1)]
          for (let power = 1, re = start + offset; power < radix; power++, re += 2 * row) {
            kernels.fftRoots(re, re + row, spacing, runCount, power, radix * runCount)
          }
        }
      })
      return new BoundPasses(kernels, passes, across, count, table)
    },
  }
}
