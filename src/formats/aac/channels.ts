// The channels of AAC: a numbered configuration, or a program that lists them.
import { POSITIONS, type Speaker } from '../../value/layout.js'
import { BitReader, packBits, type BitField } from '../media/bits.js'

// The kinds of element in a packet.
const SINGLE = 0
const PAIR = 1
const LOW_FREQUENCY = 3
export const PROGRAM = 5
export const END = 7

type Element = readonly [kind: number, tag: number]

export interface Channels {
  /** In the order of the packets, like `speakers`. */
  readonly elements: readonly Element[]
  readonly speakers: readonly Speaker[]
  /** The bits of a program config element, without its comment. */
  readonly program?: readonly BitField[]
}

/** The standard has a wide front pair in 7, but encoders and players take it for the usual 7.1. */
const CONFIGURATIONS: Readonly<Record<number, string>> = {
  1: 'FC',
  2: 'FL+FR',
  3: 'FC FL+FR',
  4: 'FC FL+FR BC',
  5: 'FC FL+FR BL+BR',
  6: 'FC FL+FR BL+BR LFE',
  7: 'FC FL+FR SL+SR BL+BR LFE',
  11: 'FC FL+FR SL+SR BC LFE',
  12: 'FC FL+FR SL+SR BL+BR LFE',
}

export function channelsOfConfiguration(configuration: number): Channels | undefined {
  const text = CONFIGURATIONS[configuration] as string | undefined
  if (text === undefined) return undefined
  const kinds = text.split(' ').map((name) => (name === 'LFE' ? LOW_FREQUENCY : name.includes('+') ? PAIR : SINGLE))
  const elements = kinds.map((kind, i): Element => [kind, kinds.slice(0, i).filter((other) => other === kind).length])
  return { elements, speakers: text.split(/[ +]/) as Speaker[] }
}

/** The speakers of a program's front, side, back and low-frequency elements, by whether each is one channel or two. */
const PLACES: readonly Readonly<Record<string, string>>[] = [
  { 1: 'FC', 2: 'FL FR', 12: 'FC FL FR', 21: 'FL FR FC', 22: 'FLC FRC FL FR', 122: 'FC FLC FRC FL FR' },
  { 2: 'SL SR' },
  { 1: 'BC', 2: 'BL BR', 21: 'BL BR BC' },
  { 1: 'LFE' },
]

/** Reads a program config element. If it puts any channel in an unusual place, none gets a speaker. */
export function readProgram(bits: BitReader): Channels {
  const start = bits.at
  bits.skip(10)
  const [front, side, back, lowFrequency, data, coupling] = [4, 4, 4, 2, 3, 4].map((width) => bits.read(width))
  for (const mixdownBits of [4, 4, 3]) if (bits.read(1)) bits.skip(mixdownBits)
  const groups = [front, side, back, lowFrequency].map((length, place) =>
    Array.from({ length }, (): Element => [place === 3 ? LOW_FREQUENCY : bits.read(1), bits.read(4)]),
  )
  bits.skip(4 * data + 5 * coupling)
  const again = new BitReader(bits.bytes, start)
  const program = Array.from({ length: bits.at - start }, (): BitField => [again.read(1), 1])
  bits.skip(-bits.at & 7)
  bits.skip(8 * bits.read(8))

  const widths = groups.map((group) => group.map(([kind]) => (kind === PAIR ? 2 : 1)))
  const count = widths.flat().reduce((sum, width) => sum + width, 0)
  const named = widths.flatMap((group, place) => (PLACES[place][group.join('')]?.split(' ') ?? []) as Speaker[])
  // ffmpeg's encoder begins with the front pair, and then lists the channels in WAV's order whatever their places.
  const isInWavOrder = named.every(
    (speaker, i) => i === 0 || POSITIONS.indexOf(speaker) > POSITIONS.indexOf(named[i - 1]),
  )
  const isCredible = named.length === count && (named[0] !== 'FL' || isInWavOrder)
  const speakers = isCredible ? named : new Array<Speaker>(count).fill('unknown')
  return { elements: groups.flat(), speakers, program }
}

/** Whether a low-frequency channel has the tag of a single one, which is allowed. */
export function sharesTags({ elements }: Channels): boolean {
  const tags = elements.filter(([kind]) => kind !== PAIR).map(([, tag]) => tag)
  return new Set(tags).size < tags.length
}

/** A packet in which every channel has no bands, and so is silent. */
export function silentPacket({ elements }: Channels): Uint8Array {
  const emptyChannel: BitField = [0, 22]
  const fields = elements.flatMap(([kind, tag]): BitField[] => {
    const head: BitField = [(kind << 4) | tag, 7]
    return kind === PAIR ? [head, [0, 1], emptyChannel, emptyChannel] : [head, emptyChannel]
  })
  return packBits([...fields, [END, 3]])
}
