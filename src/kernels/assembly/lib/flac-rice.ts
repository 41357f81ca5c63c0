// A bit writer, and Rice coding of a FLAC subframe's residual. Each residual is a u32 with its sign in the lowest bit.

const MAX_PARTITION_ORDER = 5
const SUMS = memory.data(8 << MAX_PARTITION_ORDER, 16)
/** A plan is the partition order, then a byte for the parameter of each partition. */
export const PLAN_BYTES = 1 + (1 << MAX_PARTITION_ORDER)

let output: usize = 0
let held: u64 = 0
let heldCount: u32 = 0

export function startBits(target: usize): void {
  output = target
  heldCount = 0
}

/** Writes the low `width` bits, up to 32. */
export function putBits(value: u32, width: u32): void {
  held = (held << width) | (value & (((<u64>1) << width) - 1))
  heldCount += width
  if (heldCount < 32) return
  heldCount -= 32
  store<u32>(output, bswap<u32>(<u32>(held >> heldCount)))
  output += 4
}

/** Pads to a whole byte and gives the end. May write four bytes past it. */
export function finishBits(): usize {
  store<u32>(output, bswap<u32>(<u32>(held << (32 - heldCount))))
  return output + ((heldCount + 7) >> 3)
}

function parameterFor(sum: u64, count: i32): i32 {
  return min(30, 63 - <i32>clz((sum / <u64>count) | 1))
}

/** Chooses partitions and parameters, and gives a bound on the bits. The first `order` values must be zero. */
export function planResidual(residual: usize, count: i32, order: i32, plan: usize): u64 {
  let level = min(MAX_PARTITION_ORDER, ctz(count))
  while (level > 0 && count >> level <= order) level--
  for (let i = 0, at = residual; i < 1 << level; i++) {
    let sum: u64 = 0
    for (const end = at + ((count >> level) << 2); at < end; at += 4) sum += load<u32>(at)
    store<u64>(SUMS + (i << 3), sum)
  }
  let fewest = u64.MAX_VALUE
  for (; level >= 0; level--) {
    let bits: u64 = 6
    for (let i = 0; i < 1 << level; i++) {
      const length = (count >> level) - (i == 0 ? order : 0)
      const sum = load<u64>(SUMS + (i << 3))
      const parameter = parameterFor(sum, length)
      bits += 5 + <u64>length * (parameter + 1) + (sum >> parameter)
    }
    if (bits < fewest) {
      fewest = bits
      store<u8>(plan, level)
      for (let i = 0; i < 1 << level; i++) {
        store<u8>(plan + 1 + i, parameterFor(load<u64>(SUMS + (i << 3)), (count >> level) - (i == 0 ? order : 0)))
      }
    }
    for (let i = 0; i < (1 << level) >> 1; i++) {
      store<u64>(SUMS + (i << 3), load<u64>(SUMS + (i << 4)) + load<u64>(SUMS + (i << 4), 8))
    }
  }
  return fewest
}

export function putResidual(residual: usize, count: i32, order: i32, plan: usize): void {
  const level = <i32>load<u8>(plan)
  let method = 0
  for (let i = 0; i < 1 << level; i++) if (load<u8>(plan + 1 + i) > 14) method = 1
  putBits((method << 4) | level, 6)
  for (let i = 0, at = residual + (order << 2); i < 1 << level; i++) {
    const parameter = <u32>load<u8>(plan + 1 + i)
    const stop = (<u32>1) << parameter
    putBits(parameter, 4 + method)
    for (const end = residual + (((i + 1) * (count >> level)) << 2); at < end; at += 4) {
      const value = load<u32>(at)
      let zeros = value >> parameter
      for (; zeros + parameter > 31; zeros -= min<u32>(zeros, 32)) putBits(0, min<u32>(zeros, 32))
      inline.always(putBits(stop | (value & (stop - 1)), zeros + parameter + 1))
    }
  }
}
