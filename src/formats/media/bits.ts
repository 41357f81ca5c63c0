/** Reads bits, most significant first. Those past the end count as zero. */
export class BitReader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  /** Negative once the end has been passed. */
  get left(): number {
    return 8 * this.bytes.length - this.at
  }

  read(width: number): number {
    let value = 0
    for (const end = this.at + width; this.at < end; this.at++) {
      value = 2 * value + ((this.bytes[this.at >> 3] >> (7 - (this.at & 7))) & 1)
    }
    return value
  }

  skip(width: number): void {
    this.at += width
  }
}

export type BitField = readonly [value: number, width: number]

/** Packs fields of up to 31 bits, and fills the last byte with zeros. */
export function packBits(fields: readonly BitField[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(fields.reduce((sum, [, width]) => sum + width, 0) / 8))
  let at = 0
  for (const [value, width] of fields) {
    for (let bit = width - 1; bit >= 0; bit--, at++) bytes[at >> 3] |= ((value >> bit) & 1) << (7 - (at & 7))
  }
  return bytes
}
