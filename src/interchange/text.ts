// Turns the bytes of a text file into a string.
import { asBytes } from '../base/bytes.js'
import { fail } from '../base/errors.js'
import { decodeText, encodeText, unshared } from '../base/text.js'
import { reject } from '../checks/arguments.js'
import { MAX_TEXT_LENGTH } from './csv/writer.js'
import { startsWith, ZIP_MAGIC } from './magic.js'

const SNIFFED_BYTES = 4096

const OLD_OFFICE_MAGIC = '\xd0\xcf\x11\xe0'

/** The encoding given by a byte-order mark, or UTF-16 if many alternate bytes are zero, as they are for digits. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, '\xff\xfe\0\0') || startsWith(bytes, '\0\0\xfe\xff'))
    fail('UnsupportedError', 'the text is UTF-32; save it as UTF-8')
  if (startsWith(bytes, '\xef\xbb\xbf')) return 'utf-8'
  if (startsWith(bytes, '\xff\xfe')) return 'utf-16le'
  if (startsWith(bytes, '\xfe\xff')) return 'utf-16be'
  const zeros = [0, 0]
  const head = bytes.subarray(0, SNIFFED_BYTES)
  for (let i = 0; i + 1 < head.length; i += 2)
    if ((head[i] === 0) !== (head[i + 1] === 0)) zeros[head[i] === 0 ? 0 : 1]++
  if (Math.max(...zeros) <= Math.max(1, head.length / 4)) return undefined
  return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le'
}

export function checkEncoding(label: unknown): string {
  try {
    if (typeof label === 'string') return new TextDecoder(label).encoding
  } catch {
    // An unknown label gets the same message as a wrong type.
  }
  return reject('encoding', label, "a label that this runtime's TextDecoder knows, such as 'windows-1251'")
}

function decode(bytes: Uint8Array, encoding: string | undefined, onGuess?: () => void): string {
  if (startsWith(bytes, ZIP_MAGIC) || startsWith(bytes, OLD_OFFICE_MAGIC)) {
    fail('FormatError', 'this is a workbook or a zip archive, not text; save the sheet as CSV')
  }
  if (bytes.length > MAX_TEXT_LENGTH)
    fail('LimitError', `${bytes.length} bytes is more than the 512 MiB that a string holds; split the file`)
  const known = markedEncoding(bytes) ?? encoding
  if (known !== undefined) return new TextDecoder(known).decode(unshared(bytes))
  // Numbers read the same in every legacy code page, so a wrong guess can only garble words.
  const text = decodeText(bytes)
  if (onGuess && encodeText(text).length !== bytes.length) onGuess()
  return text
}

/** The text, less any byte-order mark. `onGuess` is called if its bytes had to be taken for Windows-1252. */
export function textOf(name: string, source: unknown, encoding: string | undefined, onGuess?: () => void): string {
  const rule = "a file's content, as a string, Uint8Array, Buffer or ArrayBuffer"
  const text =
    typeof source === 'string' ? source : decode(asBytes(source) ?? reject(name, source, rule), encoding, onGuess)
  return text.replace(/^(\ufeff|ï»¿)+/, '')
}
