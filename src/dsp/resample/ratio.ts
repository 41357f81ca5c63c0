/** Output frames per input frame, in lowest terms. Products of rates and frame counts outgrow a `number`. */
export interface Ratio {
  readonly up: bigint
  readonly down: bigint
}

export function ratioOf(up: bigint | number, down: bigint | number): Ratio {
  let [divisor, rest] = [BigInt(up), BigInt(down)]
  while (rest > 0n) [divisor, rest] = [rest, divisor % rest]
  return { up: BigInt(up) / divisor, down: BigInt(down) / divisor }
}

/** `whole` divided by `part`: the change of rate still needed after `part`. */
export function remainderOf(whole: Ratio, part: Ratio): Ratio {
  return ratioOf(whole.up * part.down, whole.down * part.up)
}

export function toNumber({ up, down }: Ratio): number {
  return Number(up) / Number(down)
}

/** The first output frame that is not before input frame `frame`, which may be negative. */
export function outputFrameAt(frame: number, { up, down }: Ratio): number {
  const scaled = BigInt(frame) * up
  return Number(scaled / down) + (scaled % down > 0n ? 1 : 0)
}
