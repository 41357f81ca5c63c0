import { asciiAt } from './bytes/binary.js'
import { containerReader } from './chunks/container-reader.js'
import { choosePcmDType, pcmEncoder } from './chunks/pcm-encoder.js'
import { CODEC_INPUTS, CODEC_OUTPUTS } from './codecs/index.js'
import type { InputFormat, OutputFormat } from './format.js'
import { wavFlavour } from './wav/dialects.js'
import { parseWav } from './wav/parse.js'
import { describeWav } from './wav/write.js'

export const isAiff = (head: Uint8Array): boolean => /^FORM[^]{4}AIF[FC]/.test(asciiAt(head, 0, 12))

export const INPUT_FORMATS: readonly InputFormat[] = [
  { sniff: (head) => wavFlavour(head) !== undefined, load: () => Promise.resolve(containerReader(parseWav)) },
  { sniff: isAiff, load: async () => containerReader((await import('./aiff/parse.js')).parseAiff) },
  ...CODEC_INPUTS,
]

const PCM_OUTPUT = { optionKeys: ['encoding'], chooseDType: choosePcmDType }
const loadWav: OutputFormat['load'] = () => Promise.resolve(pcmEncoder(describeWav))

export const OUTPUT_FORMATS: readonly OutputFormat[] = [
  { ...PCM_OUTPUT, name: 'wav', extensions: ['wav', 'wave', 'bwf'], load: loadWav },
  { ...PCM_OUTPUT, name: 'rf64', extensions: ['rf64'], load: loadWav },
  {
    ...PCM_OUTPUT,
    name: 'aiff',
    extensions: ['aiff', 'aif', 'aifc'],
    load: async () => pcmEncoder((await import('./aiff/write.js')).describeAiff),
  },
  ...CODEC_OUTPUTS,
]
