import type { Warn } from '../../checks/warnings.js'
import { MetadataCollector } from '../metadata/collector.js'

/** For CAF, AU and SPHERE. Nothing writes those, and what they keep beside tags is only text, which is as in AIFF. */
export function createReadOnlyCollector(warn: Warn): MetadataCollector {
  return new MetadataCollector('aiff', warn)
}

/** The runs of bytes between separators, empty ones too. */
export function* splitBytes(bytes: Uint8Array, separator: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length;) {
    const end = bytes.indexOf(separator, at)
    yield bytes.subarray(at, end < 0 ? bytes.length : end)
    at = end < 0 ? bytes.length : end + 1
  }
}
