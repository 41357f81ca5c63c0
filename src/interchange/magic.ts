/** Whether the bytes start with these characters, one byte each. */
export function startsWith(bytes: Uint8Array, magic: string): boolean {
  return [...magic].every((character, i) => bytes[i] === character.charCodeAt(0))
}

export const ZIP_MAGIC = 'PK\x03\x04'
