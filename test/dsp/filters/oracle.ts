/** Sections in direct form I, which shares no step with the kernel's form. */
export function filterSlowly(sections, levels) {
  return sections.reduce((x, [b0, b1, b2, a0, a1, a2]) => {
    const y = []
    const at = (values, i) => (i < 0 ? 0 : values[i])
    for (let i = 0; i < x.length; i++) {
      y.push((b0 * x[i] + b1 * at(x, i - 1) + b2 * at(x, i - 2) - a1 * at(y, i - 1) - a2 * at(y, i - 2)) / a0)
    }
    return y
  }, levels)
}

/** One value of the full convolution. */
export function convolveAt(a, b, index) {
  let sum = 0
  for (let k = Math.max(0, index - a.length + 1); k <= Math.min(index, b.length - 1); k++) sum += b[k] * a[index - k]
  return sum
}

/** Feeds a processor pieces of the given sizes, over and over, then an empty last one; joins what comes out. */
export function pushInPieces(processor, planes, sizes) {
  const outputs = []
  for (let start = 0, i = 0; start < planes[0].length; i++) {
    const end = start + sizes[i % sizes.length]
    const pieces = planes.map((plane) => plane.subarray(start, end))
    outputs.push(processor.push(pieces, false))
    start = end
  }
  const nothing = planes.map((plane) => plane.subarray(0, 0))
  outputs.push(processor.push(nothing, true))
  return {
    planes: planes.map((plane, channel) => {
      const bytes = outputs.map(({ planes }) => bytesOf(planes[channel]))
      return new plane.constructor(new Uint8Array(Buffer.concat(bytes)).buffer)
    }),
    saturated: outputs.reduce((total, { saturated }) => total + saturated, 0),
  }
}

const bytesOf = (plane) => Buffer.from(plane.buffer, plane.byteOffset, plane.byteLength)

export const sameBits = (a, b) => a.length === b.length && a.every((plane, i) => bytesOf(plane).equals(bytesOf(b[i])))
