/**
 * The same operations as data-last functions for fp-ts: `audio.trim(1, 2)` is `trim(1, 2)(audio)` here. Where a doc
 * comment says that a call throws, the function returns that error in a `Left`.
 *
 * @module audio-samples/fp
 */
import './notebook.js'

export * from './fp.generated.js'
