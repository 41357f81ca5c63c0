import { withWorkspace } from '../../kernels/workspace.js'

/** Computes a checksum. For bytes that come in pieces, pass the checksum so far as `previous`. */
export type Crc = (bytes: Uint8Array, previous?: number) => number

/** Four tables of 256: entry `256 * k + byte` is for that byte followed by `k` zeros. */
function tablesOf(polynomial: number): Int32Array {
  const tables = new Int32Array(1024)
  for (let i = 0; i < tables.length; i++) {
    let crc = i < 256 ? i << 24 : tables[i - 256]
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial : 0)
    tables[i] = crc
  }
  return tables
}

function advance(tables: Int32Array, bytes: Uint8Array, crc: number): number {
  let i = 0
  for (const end = bytes.length - 3; i < end; i += 4) {
    crc =
      tables[768 + ((crc >>> 24) ^ bytes[i])] ^
      tables[512 + (((crc >>> 16) & 0xff) ^ bytes[i + 1])] ^
      tables[256 + (((crc >>> 8) & 0xff) ^ bytes[i + 2])] ^
      tables[(crc & 0xff) ^ bytes[i + 3]]
  }
  for (; i < bytes.length; i++) crc = (crc << 8) ^ tables[(crc >>> 24) ^ bytes[i]]
  return crc
}

/** For fewer bytes the tables alone are faster. */
const MIN_FOLDED_BYTES = 1024
/** Enough for the longest distance and one vector. */
const FOLD_MARGIN_BYTES = 320

/** As {@link advance}, but first folds the bytes into a few hundred that have the same checksum. */
function advanceByFolding(tables: Int32Array, bytes: Uint8Array, crc: number, [a, b, c, d]: readonly number[]): number {
  return withWorkspace(bytes.length, (workspace) => {
    const rest = workspace.allocate('u8', 2 * FOLD_MARGIN_BYTES + bytes.length)
    const start = rest + 2 * FOLD_MARGIN_BYTES
    const memory = workspace.view('u8', rest, 2 * FOLD_MARGIN_BYTES + bytes.length)
    memory.set(bytes, 2 * FOLD_MARGIN_BYTES)
    const restBytes = workspace.kernels.crcFold(start, bytes.length, crc, rest, a, b, c, d)
    return advance(tables, memory.subarray(0, restBytes), 0)
  })
}

/** A CRC that takes the most significant bit first. `distances` are as `crcFold` describes them. */
function crcOf(width: number, polynomial: number, distances?: readonly number[]): Crc {
  const spareBits = 32 - width
  let tables: Int32Array | undefined
  return (bytes, previous = 0) => {
    tables ??= tablesOf(polynomial << spareBits)
    const crc =
      distances && bytes.length >= MIN_FOLDED_BYTES
        ? advanceByFolding(tables, bytes, previous << spareBits, distances)
        : advance(tables, bytes, previous << spareBits)
    return crc >>> spareBits
  }
}

/** The checksum of a FLAC frame header. */
export const crc8: Crc = /* @__PURE__ */ crcOf(8, 0x07)
/**
 * The checksum of a FLAC frame and, starting from 0xffff, of an MP3 frame's side information. Its polynomial divides
 * x^256 + x^240 + x^32 + 1.
 */
export const crc16: Crc = /* @__PURE__ */ crcOf(16, 0x8005, [0, 16, 224, 256])
/** The checksum of an Ogg page. Its polynomial divides x^300 + x^155 + x^117 + x^89 + 1. */
export const crc32: Crc = /* @__PURE__ */ crcOf(32, 0x04c1_1db7, [145, 183, 211, 300])

let reflectedTable: Uint16Array | undefined

/** {@link crc16} with the least significant bit first, as in a LAME tag. */
export const reflectedCrc16: Crc = (bytes, crc = 0) => {
  const table = (reflectedTable ??= Uint16Array.from({ length: 256 }, (_, entry) => {
    for (let bit = 0; bit < 8; bit++) entry = (entry >> 1) ^ (entry & 1 ? 0xa001 : 0)
    return entry
  }))
  for (let i = 0; i < bytes.length; i++) crc = (crc >> 8) ^ table[(crc ^ bytes[i]) & 0xff]
  return crc
}
