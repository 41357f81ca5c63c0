import { DTYPES, type DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { asciiAt } from './bytes/binary.js'
import { containerReader } from './chunks/container-reader.js'
import { choosePcmDType, pcmEncoder } from './chunks/pcm-encoder.js'
import type { FormatReader, InputFormat, OutputFormat } from './format.js'
import { MEDIA_INPUTS } from './media/inputs.js'
import { isFlac, isMp3, isOgg } from './sniff.js'
import { wavFlavour } from './wav/dialects.js'
import { isMpeg } from './wav/format-chunk.js'
import { parseWav } from './wav/parse.js'
import { describeWav } from './wav/write.js'
import type { WriteOptions } from './write-options.js'

const isAiff = (head: Uint8Array): boolean => /^FORM[^]{4}AIF[FC]/.test(asciiAt(head, 0, 12))

export const MP3_INPUT: InputFormat = { sniff: isMp3, load: async () => (await import('./mp3/reader.js')).mp3Reader }

function beginsWith(mark: string): InputFormat['sniff'] {
  return (head) => asciiAt(head, 0, mark.length) === mark
}

const loadMpegInWav = async (): Promise<FormatReader> => (await import('./wav/mpeg-reader.js')).mpegInWavReader
const loadAu = async (): Promise<FormatReader> => containerReader((await import('./au/parse.js')).parseAu)

function loadWavReader(): Promise<FormatReader> {
  return Promise.resolve(
    containerReader(parseWav, ({ wavFormat }) => (isMpeg(wavFormat.tag) ? loadMpegInWav() : undefined)),
  )
}

export const INPUT_FORMATS: readonly InputFormat[] = [
  { sniff: (head) => wavFlavour(head) !== undefined, load: loadWavReader },
  { sniff: isAiff, load: async () => containerReader((await import('./aiff/parse.js')).parseAiff) },
  { sniff: isFlac, load: async () => (await import('./flac/reader.js')).flacReader },
  { sniff: isOgg, load: async () => (await import('./ogg/reader.js')).oggReader },
  {
    sniff: beginsWith('caff'),
    prefersFfmpeg: true,
    load: async () => containerReader((await import('./caf/parse.js')).parseCaf),
  },
  { sniff: beginsWith('.snd'), prefersFfmpeg: true, load: loadAu },
  // ffmpeg reads neither little-endian AU nor DEC's. The first of these marks alone could begin a text.
  { sniff: (head) => /^(dns\.[^]{2}\0\0|\0ds\.|\.sd\0)/.test(asciiAt(head, 0, 8)), load: loadAu },
  {
    sniff: beginsWith('NIST_1A'),
    prefersFfmpeg: true,
    load: async () => containerReader((await import('./sphere/parse.js')).parseSphere),
  },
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
  {
    name: 'opus',
    extensions: ['opus'],
    optionKeys: ['bitrate'],
    chooseDType: chooseLossy,
    load: async () => (await import('./ogg/opus-writer.js')).createOpusEncoder,
  },
]
