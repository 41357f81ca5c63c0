// Makes a seekable copy of a pipe, for a file that has its index at its end.
import { platform } from '#platform'
import { readInPieces, type ByteSource } from '../../formats/bytes/source.js'
import { openSource } from './open-source.js'

const PIECE_BYTES = 1 << 20

/** The copy is a private temporary file, or a Blob where none can be made. Closing it removes it. */
export async function spool(source: ByteSource, signal: AbortSignal | undefined): Promise<ByteSource> {
  const pieces = readInPieces(source, 0, PIECE_BYTES)
  const file = await platform.createTemporaryFile('input').catch(() => undefined)
  if (!file) {
    const parts: Blob[] = []
    for await (const piece of pieces) parts.push(new Blob([piece.slice()]))
    return openSource(new Blob(parts), signal)
  }
  try {
    for await (const piece of pieces) await file.append(piece)
    const copy = await openSource(file.path, signal)
    return { ...copy, close: () => copy.close().then(() => file.remove()) }
  } catch (error) {
    await file.remove()
    throw error
  }
}
