import { DTYPES, type DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { asciiAt } from './bytes/binary.js'
import { containerReader } from './chunks/container-reader.js'
import { choosePcmDType, pcmEncoder } from './chunks/pcm-encoder.js'
import type { InputFormat, OutputFormat } from './format.js'
import { MEDIA_INPUTS } from './media/inputs.js'
import { isFlac, isMp3, isOgg } from './sniff.js'
import { wavFlavour } from './wav/dialects.js'
import { parseWav } from './wav/parse.js'
import { describeWav } from './wav/write.js'
import type { WriteOptions } from './write-options.js'

export const isAiff = (head: Uint8Array): boolean => /^FORM[^]{4}AIF[FC]/.test(asciiAt(head, 0, 12))

export const MP3_INPUT: InputFormat = { sniff: isMp3, load: async () => (await import('./mp3/reader.js')).mp3Reader }

export const INPUT_FORMATS: readonly InputFormat[] = [
  { sniff: (head) => wavFlavour(head) !== undefined, load: () => Promise.resolve(containerReader(parseWav)) },
  { sniff: isAiff, load: async () => containerReader((await import('./aiff/parse.js')).parseAiff) },
  { sniff: isFlac, load: async () => (await import('./flac/reader.js')).flacReader },
  { sniff: isOgg, load: async () => (await import('./ogg/reader.js')).oggReader },
  ...MEDIA_INPUTS,
  MP3_INPUT,
]

const PCM_OUTPUT = { optionKeys: ['encoding'], chooseDType: choosePcmDType }
const loadWav: OutputFormat['load'] = () => Promise.resolve(pcmEncoder(describeWav))

function chooseInteger(own: DType, { dtype = own }: WriteOptions): DType {
  if (!DTYPES[dtype].isFloat) return dtype
  const fix = "pass { dtype: 'i24' } or { dtype: 'i16' }, or write WAV"
  return fail('UnsupportedError', `FLAC holds integers and the dtype is '${dtype}'; ${fix}`)
}

/** Lossy formats encode from f32. The audio's own dtype is accepted too, because `createWriter` always passes one. */
function chooseLossy(own: DType, { dtype = 'f32' }: WriteOptions): DType {
  if (dtype === 'f32' || dtype === own) return 'f32'
  const fix = 'leave dtype out'
  return fail('UnsupportedError', `dtype is '${dtype}' and a lossy file has none, as it reads back as 'f32'; ${fix}`)
}

export const OUTPUT_FORMATS: readonly OutputFormat[] = [
  { ...PCM_OUTPUT, name: 'wav', extensions: ['wav', 'wave', 'bwf'], load: loadWav },
  { ...PCM_OUTPUT, name: 'rf64', extensions: ['rf64'], load: loadWav },
  {
    ...PCM_OUTPUT,
    name: 'aiff',
    extensions: ['aiff', 'aif', 'aifc'],
    load: async () => pcmEncoder((await import('./aiff/write.js')).describeAiff),
  },
  {
    name: 'flac',
    extensions: ['flac'],
    optionKeys: [],
    chooseDType: chooseInteger,
    load: async () => (await import('./flac/writer.js')).createFlacEncoder,
  },
  {
    name: 'mp3',
    extensions: ['mp3'],
    optionKeys: ['quality', 'bitrate'],
    chooseDType: chooseLossy,
    load: async () => (await import('./mp3/writer.js')).createMp3Encoder,
  },
  {
    name: 'ogg',
    extensions: ['ogg', 'oga'],
    optionKeys: ['quality'],
    chooseDType: chooseLossy,
    load: async () => (await import('./ogg/writer.js')).createVorbisEncoder,
  },
]
