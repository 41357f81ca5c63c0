// What one file's metadata may take. Whatever passes a limit is left out, with a warning.

/** Pictures, unknown chunks and the like, together. */
export const MAX_METADATA_BYTES = 1 << 26
/** All text together. */
export const MAX_TEXT_BYTES = 1 << 24
/** What the shortest text counts as, since each one costs time and memory beyond its bytes. */
export const MIN_TEXT_BYTES = 32
/** One text that is not UTF-8, which takes many times its size to decode. */
export const MAX_GUESSED_TEXT_BYTES = 1 << 20
/** Chunks, blocks and extras. */
export const MAX_ITEMS = 1000
/** The length of one list: tags, frames, cues, loops or chapters. */
export const MAX_ENTRIES = 100_000
