// Deep equality in test runners compares enumerable properties, and cannot see private samples. So values and results
// have one property that stands for them, and is computed only when it is read.
import type { DType } from '../base/dtype.js'
import { withBlockIo } from '../kernels/block-io.js'
import { forEachBlock } from '../kernels/blocks.js'
import type { LazyPlane } from '../kernels/pending.js'

/** Some numbers that a fingerprint covers. */
export interface Content {
  readonly plane: LazyPlane
  readonly dtype: DType
}

const CONTENTS = Symbol.for('audio-samples.contents')

/** 128 bits in hexadecimal. It tells apart what differs by chance, and is no defence against forgery. */
function digestOf(contents: readonly Content[]): string {
  return withBlockIo('f64', 0, (io) => {
    const state = io.workspace.allocateZeros('f64', 2)
    const levels = io.allocate()
    for (const { plane, dtype } of contents) {
      forEachBlock(plane.length, (start, count) => {
        io.load(plane, dtype, start, count, levels)
        io.workspace.kernels.stirFingerprint(levels, count, state)
      })
    }
    return Array.from(io.workspace.view('u8', state, 16), (byte) => byte.toString(16).padStart(2, '0')).join('')
  })
}

class Contents {
  readonly #contents: () => readonly Content[]
  #digest: string | undefined

  // One descriptor for all, since a getter of its own would make every instance slow to create.
  static readonly #FINGERPRINT = {
    enumerable: true,
    get(this: Contents): string {
      return (this.#digest ??= digestOf(this.#contents()))
    },
  }

  constructor(contents: () => readonly Content[]) {
    this.#contents = contents
    Object.freeze(Object.defineProperty(this, 'fingerprint', Contents.#FINGERPRINT))
  }
}

/** Makes deep equality see what `contents` gives. Call it before the object is frozen. */
export function addFingerprint(object: object, contents: () => readonly Content[]): void {
  ;(object as Record<symbol, Contents>)[CONTENTS] = new Contents(contents)
}
