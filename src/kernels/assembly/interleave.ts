// Interleaves and deinterleaves samples that are 1, 2, 4 or 8 bytes wide. The planes are `stride` bytes apart.

function evenLanes<S>(a: v128, b: v128): v128 {
  if (sizeof<S>() == 1) return i8x16.shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30)
  if (sizeof<S>() == 2)
    return i16x8.narrow_i32x4_s(i32x4.shr_s(i32x4.shl(a, 16), 16), i32x4.shr_s(i32x4.shl(b, 16), 16))
  return sizeof<S>() == 4 ? i32x4.shuffle(a, b, 0, 2, 4, 6) : i64x2.shuffle(a, b, 0, 2)
}

function oddLanes<S>(a: v128, b: v128): v128 {
  if (sizeof<S>() == 1) return i8x16.shuffle(a, b, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31)
  if (sizeof<S>() == 2) return i16x8.narrow_i32x4_s(i32x4.shr_s(a, 16), i32x4.shr_s(b, 16))
  return sizeof<S>() == 4 ? i32x4.shuffle(a, b, 1, 3, 5, 7) : i64x2.shuffle(a, b, 1, 3)
}

function zipLow<S>(a: v128, b: v128): v128 {
  if (sizeof<S>() == 1) return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23)
  if (sizeof<S>() == 2) return i16x8.shuffle(a, b, 0, 8, 1, 9, 2, 10, 3, 11)
  return sizeof<S>() == 4 ? i32x4.shuffle(a, b, 0, 4, 1, 5) : i64x2.shuffle(a, b, 0, 2)
}

function zipHigh<S>(a: v128, b: v128): v128 {
  if (sizeof<S>() == 1) return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31)
  if (sizeof<S>() == 2) return i16x8.shuffle(a, b, 4, 12, 5, 13, 6, 14, 7, 15)
  return sizeof<S>() == 4 ? i32x4.shuffle(a, b, 2, 6, 3, 7) : i64x2.shuffle(a, b, 1, 3)
}

function reorder<S>(toPlanes: bool, frames: usize, planes: usize, stride: usize, channels: usize, count: usize): void {
  const planeBytes = count * sizeof<S>()
  if (channels == 1) {
    memory.copy(toPlanes ? planes : frames, toPlanes ? frames : planes, planeBytes)
    return
  }
  const vectorBytes = channels == 2 ? planeBytes & ~15 : 0
  for (let at: usize = 0; at < vectorBytes; at += 16) {
    const pair = frames + 2 * at
    if (toPlanes) {
      const a = v128.load(pair)
      const b = v128.load(pair, 16)
      v128.store(planes + at, evenLanes<S>(a, b))
      v128.store(planes + stride + at, oddLanes<S>(a, b))
    } else {
      const left = v128.load(planes + at)
      const right = v128.load(planes + stride + at)
      v128.store(pair, zipLow<S>(left, right))
      v128.store(pair, zipHigh<S>(left, right), 16)
    }
  }
  for (let channel: usize = 0; channel < channels; channel++, planes += stride, frames += sizeof<S>()) {
    for (let at = vectorBytes; at < planeBytes; at += sizeof<S>()) {
      if (toPlanes) store<S>(planes + at, load<S>(frames + at * channels))
      else store<S>(frames + at * channels, load<S>(planes + at))
    }
  }
}

function reorderAnyWidth(
  toPlanes: bool,
  width: i32,
  frames: usize,
  planes: usize,
  stride: usize,
  channels: i32,
  count: i32,
): void {
  if (width == 1) reorder<u8>(toPlanes, frames, planes, stride, channels, count)
  else if (width == 2) reorder<u16>(toPlanes, frames, planes, stride, channels, count)
  else if (width == 4) reorder<u32>(toPlanes, frames, planes, stride, channels, count)
  else reorder<u64>(toPlanes, frames, planes, stride, channels, count)
}

export function deinterleave(width: i32, frames: usize, planes: usize, stride: usize, channels: i32, count: i32): void {
  reorderAnyWidth(true, width, frames, planes, stride, channels, count)
}

export function interleave(width: i32, frames: usize, planes: usize, stride: usize, channels: i32, count: i32): void {
  reorderAnyWidth(false, width, frames, planes, stride, channels, count)
}
