// The chunks of WAV and AIFF that are carried without being understood.
import { describe } from '../../base/describe.js'
import { asciiAt } from '../bytes/binary.js'
import type { Field, MetadataCarrier } from '../metadata/carrier.js'
import type { MetadataCollector } from '../metadata/collector.js'
import { bytesOfExtra, type Place } from '../metadata/extras.js'
import { chunkBytes, type Chunk } from './dialect.js'

/** Structure and padding, which every write makes anew. */
const STRUCTURE_IDS = /^(fmt |data|fact|ds64|RIF[FX]|RF64|BW64|FORM|COMM|SSND|FVER|CHAN|JUNK|junk|JUNQ|PAD |FLLR|Fake)$/
/** Peaks, overviews and checksums. */
const SAMPLE_IDS = /^(PEAK|levl|LGWV|ovwf|MD5 |hash)$/
/** W64's own chunks, a play list of cues that we number anew, and a list that holds samples. */
const UNWRITABLE_IDS = /^(GUID|plst|LIST wavl)$/

export function isStructure(id: string): boolean {
  return STRUCTURE_IDS.test(id)
}

/** `canWrite` is false where the chunks' byte order is not that of the files we write. */
export function collectOtherChunks(chunks: readonly Chunk[], collector: MetadataCollector, canWrite = true): void {
  for (const { id, body } of chunks) {
    if (isStructure(id)) continue
    const fullId = id === 'LIST' ? `LIST ${asciiAt(body, 0, 4)}` : id
    const name = `the ${describe(fullId)} chunk`
    if (!canWrite || UNWRITABLE_IDS.test(fullId)) collector.lose(name)
    else collector.keep({ name, place: 'chunk', id, describesSamples: SAMPLE_IDS.test(id) }, body)
  }
}

export function collectLostChunks(ids: Iterable<string>, collector: MetadataCollector): void {
  for (const id of ids) collector.lose(`what could not be read of the ${describe(id)} chunk`)
}

/** The body of the first chunk of each id. These may appear only once, so any others are noted as lost. */
export function singleChunks(
  chunks: readonly Chunk[],
  ids: readonly string[],
  collector: MetadataCollector,
): (Uint8Array | undefined)[] {
  return ids.map((id) => {
    const found = chunks.filter((chunk) => chunk.id === id)
    if (found.length > 1) collector.lose(`a second ${describe(id)} chunk`)
    return found.at(0)?.body
  })
}

export function otherChunks(carrier: MetadataCarrier, isBigEndian: boolean): Uint8Array[] {
  return carrier.take('chunk').map((extra) => chunkBytes(extra.id ?? '', [bytesOfExtra(extra)], isBigEndian))
}

/** Tags go in both text chunks and ID3. One in an unknown code page goes only where it came from. */
export function wasGuessedIn(place: Place, { values }: Field, carrier: MetadataCarrier): boolean {
  return values.some((value) => carrier.placeOfGuess(value) === place)
}
