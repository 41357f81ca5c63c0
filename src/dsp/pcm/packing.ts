import { DTYPES } from '../../base/dtype.js'
import type { Pointer, Workspace } from '../../kernels/workspace.js'
import { dtypeOfPcm, type PcmFormat } from './format.js'

/** Rewrites `count` samples in scratch memory, and says where they are until the next call. */
export type Repack = (source: Pointer, count: number) => Pointer

const VECTOR_BYTES = 16
/** A swizzle makes a zero of any index past the vector. */
const ZERO = 0xff
const SIGN_BITS: Readonly<Record<number, number>> = { 1: 0x8080_8080, 2: 0x8000_8000, 4: 0x8000_0000 }

interface Shuffle {
  /** Samples per vector. */
  readonly lanes: number
  /** For each byte of a vector of the dtype's samples, the stored byte that it comes from. */
  readonly order: number[]
  readonly shifts: readonly [left: number, flip: number, right: number]
  readonly isIdentity: boolean
}

function designShuffle(format: PcmFormat): Shuffle {
  const { kind, width, bigEndian, highPadBits = 0, lowPadBytes = 0 } = format
  const dtype = dtypeOfPcm(format)
  const { bytes, bits } = DTYPES[dtype]
  const lanes = Math.floor(VECTOR_BYTES / Math.max(bytes, width))
  const order = Array.from({ length: VECTOR_BYTES }, (_, at) => {
    // Samples line up at their most significant byte.
    const lane = Math.floor(at / bytes)
    const significance = (at % bytes) + width - bytes
    if (lane >= lanes || significance < lowPadBytes) return ZERO
    return lane * width + (bigEndian ? width - 1 - significance : significance)
  })
  const flip = (kind === 'unsigned') === (dtype === 'u8') ? 0 : SIGN_BITS[bytes]
  const shifts = [highPadBits, flip, 8 * bytes - bits] as const
  return { lanes, order, shifts, isIdentity: order.every((from, at) => from === at) && shifts.every((n) => n === 0) }
}

const shuffles = new WeakMap<PcmFormat, Shuffle>()

function shuffleFor(format: PcmFormat): Shuffle {
  const shuffle = shuffles.get(format) ?? designShuffle(format)
  shuffles.set(format, shuffle)
  return shuffle
}

const isG711 = ({ kind }: PcmFormat): boolean => kind === 'alaw' || kind === 'mulaw'

/** From the stored form to the format's own dtype, for up to `maxSamples` at a time. */
export function createUnpacker(workspace: Workspace, format: PcmFormat, maxSamples: number): Repack {
  const { kernels } = workspace
  const target = workspace.allocate('f64', maxSamples)
  if (isG711(format)) {
    return (source, count) => (kernels.expandG711(format.kind === 'alaw', source, target, count), target)
  }
  const { lanes, order, shifts, isIdentity } = shuffleFor(format)
  const isLong = format.kind !== 'float' && dtypeOfPcm(format) === 'f64'
  if (isIdentity && !isLong) return (source) => source
  const indices = workspace.upload('u8', order)
  const steps = [lanes * format.width, lanes * DTYPES[dtypeOfPcm(format)].bytes] as const
  return (source, count) => {
    kernels.unpackPcm(source, target, ...steps, Math.ceil(count / lanes), indices, ...shifts)
    if (isLong) kernels.scaleLongIntegers(target, count)
    return target
  }
}

/** The reverse of {@link createUnpacker}, for integers of up to four bytes, floats and G.711. */
export function createPacker(workspace: Workspace, format: PcmFormat, maxSamples: number): Repack {
  const { kernels } = workspace
  const target = workspace.allocate('f64', maxSamples)
  if (isG711(format)) {
    return (source, count) => (kernels.compandG711(format.kind === 'alaw', source, target, count), target)
  }
  const { lanes, order, shifts, isIdentity } = shuffleFor(format)
  if (isIdentity) return (source) => source
  const inverse = order.map((_, at) => order.indexOf(at) & ZERO)
  const indices = workspace.upload('u8', inverse)
  return (source, count) => {
    kernels.packPcm(source, target, lanes * format.width, Math.ceil(count / lanes), indices, ...shifts)
    return target
  }
}
