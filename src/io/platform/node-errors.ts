import { AudioError, fail } from '../../base/errors.js'

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder; check the path',
  ENOTDIR: 'a part of the path is not a folder; check the path',
  EISDIR: 'it is a folder; name a file',
  EACCES: 'permission is denied; check who may use the file and its folder',
  ENOSPC: 'the disk is full; free some space',
  EMFILE: 'too many files are open; work on fewer at once',
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}

/** `action` is a verb, such as `read`. */
export function failSystem(action: string, path: string, cause: unknown): never {
  if (cause instanceof AudioError) throw cause
  const code = codeOf(cause) ?? ''
  const reason = REASONS[code] ?? (cause instanceof Error ? cause.message : 'see `cause`')
  return fail('IoError', `cannot ${action} '${path}'${code in REASONS ? ` (${code})` : ''}: ${reason}`, cause)
}
