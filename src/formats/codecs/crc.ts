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

/** A CRC that takes the most significant bit first. */
function crcOf(width: number, polynomial: number): Crc {
  const spareBits = 32 - width
  let tables: Int32Array | undefined
  return (bytes, previous = 0) =>
    advance((tables ??= tablesOf(polynomial << spareBits)), bytes, previous << spareBits) >>> spareBits
}

/** The checksum of a FLAC frame header. */
export const crc8: Crc = /* @__PURE__ */ crcOf(8, 0x07)
/** The checksum of a FLAC frame and, starting from 0xffff, of an MP3 frame's side information. */
export const crc16: Crc = /* @__PURE__ */ crcOf(16, 0x8005)
/** The checksum of an Ogg page. */
export const crc32: Crc = /* @__PURE__ */ crcOf(32, 0x04c1_1db7)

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
