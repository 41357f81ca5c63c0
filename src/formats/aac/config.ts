// The AudioSpecificConfig of AAC (ISO/IEC 14496-3, section 1.6.2.1).
import { fail } from '../../base/errors.js'
import { BitReader, packBits, type BitField } from '../media/bits.js'
import { channelsOfConfiguration, readProgram, type Channels } from './channels.js'

export const AAC_RATES = [
  96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350,
]

// Audio object types. Main, LC and LTP share one form of packet, which SBR and PS extend.
export const LOW_COMPLEXITY = 2
export const SBR = 5
export const PARAMETRIC_STEREO = 29
const PLAIN_TYPES = [1, LOW_COMPLEXITY, 4]
const TYPE_NAMES: Readonly<Record<number, string>> = { 3: 'AAC SSR', 23: 'AAC-LD', 39: 'AAC-ELD', 42: 'xHE-AAC' }

const EXPLICIT_RATE = 15
const SBR_MARK = 0x2b7
const STEREO_MARK = 0x548

export interface AacConfig extends Channels {
  readonly objectType: number
  /** The rate and the frames per packet of the core, before SBR doubles them. */
  readonly coreRate: number
  readonly coreFrames: number
  /** 0 where `program` says what the channels are. */
  readonly configuration: number
  /** The rate after SBR (HE-AAC), 0 if there is none, or `undefined` if only the packets can tell. */
  readonly sbrRate: number | undefined
  /** Whether one channel is decoded to two (HE-AAC v2), or `undefined` if the header does not say. */
  readonly hasParametricStereo: boolean | undefined
}

function readType(bits: BitReader): number {
  const type = bits.read(5)
  return type === 31 ? 32 + bits.read(6) : type
}

function readRate(bits: BitReader): number {
  const index = bits.read(4)
  return index === EXPLICIT_RATE ? bits.read(24) : (AAC_RATES.at(index) ?? NaN)
}

function rateFields(rate: number): BitField[] {
  const index = AAC_RATES.indexOf(rate)
  return index < 0 ? [[EXPLICIT_RATE, 4], [rate, 24]] : [[index, 4]] // prettier-ignore
}

function failOnHeader(): never {
  return fail('FormatError', 'the AAC header is invalid; get another copy of the file')
}

/** Gives the name of the codec if it is a kind that we do not read. */
export function parseAacConfig(header: Uint8Array): AacConfig | string {
  const bits = new BitReader(header)
  const firstType = readType(bits)
  const coreRate = readRate(bits)
  const configuration = bits.read(4)
  const isExtended = firstType === SBR || firstType === PARAMETRIC_STEREO
  let sbrRate = isExtended ? readRate(bits) : undefined
  let hasParametricStereo: boolean | undefined = firstType === PARAMETRIC_STEREO || undefined
  const objectType = isExtended ? readType(bits) : firstType
  if (bits.left < 0 || objectType === 0 || !(coreRate > 0)) failOnHeader()
  if (!PLAIN_TYPES.includes(objectType)) return TYPE_NAMES[objectType] ?? `MPEG-4 audio of object type ${objectType}`
  const coreFrames = bits.read(1) ? 960 : 1024
  if (bits.read(1)) bits.skip(14)
  bits.skip(1)
  const channels = configuration === 0 ? readProgram(bits) : channelsOfConfiguration(configuration)
  if (!channels) return `AAC of channel configuration ${configuration}`
  if (bits.left < 0 || channels.speakers.length === 0) failOnHeader()
  if (!isExtended && bits.left >= 16 && bits.read(11) === SBR_MARK && readType(bits) === SBR) {
    sbrRate = bits.read(1) ? readRate(bits) : 0
    if (bits.left >= 12 && bits.read(11) === STEREO_MARK) hasParametricStereo = bits.read(1) === 1
  }
  if (sbrRate !== undefined && ![0, coreRate, 2 * coreRate].includes(sbrRate)) failOnHeader()
  return { ...channels, objectType, coreRate, coreFrames, configuration, sbrRate, hasParametricStereo }
}

/** A header that leaves nothing open, since decoders guess differently whether a low rate is to be doubled. */
export function writeAacConfig(config: AacConfig): Uint8Array {
  const { objectType, coreRate, coreFrames, configuration, program, sbrRate, hasParametricStereo } = config
  // prettier-ignore
  const core: BitField[] = [[objectType, 5], ...rateFields(coreRate), [configuration, 4], [coreFrames === 960 ? 4 : 0, 3]]
  // A program ends with a comment, here an empty one, that begins at a whole byte.
  const programBytes = program ? [...packBits(program), 0].map((byte): BitField => [byte, 8]) : []
  // prettier-ignore
  const sbr: BitField[] = sbrRate ? [[1, 1], ...rateFields(sbrRate), [STEREO_MARK, 11], [hasParametricStereo ? 1 : 0, 1]] : [[0, 1]]
  return packBits([...core, ...programBytes, [SBR_MARK, 11], [SBR, 5], ...sbr])
}
