// Decides where a task may save, and makes the folders for it.
import { mkdirSync, realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { fail } from '../../base/errors.js'
import { checkString, reject } from '../../checks/arguments.js'
import { codeOf, failSystem } from '../../io/platform/node-errors.js'
import { PUNCTUATION } from '../claims.js'
import { hasAudioExtension, isSafeName, isWithin, MANIFEST_NAME, stemOf } from '../names.js'
import type { TaskSetup } from './messages.js'

/** The name of the output that `suffix` gives to the input `name`. */
export function outputName(name: string, suffix: string): string {
  const output = stemOf(name) + checkString('suffix', suffix)
  if (!isSafeName(output) || /[\p{Cc}\\]|(^|\/)\.\.\//u.test(suffix)) {
    reject('suffix', suffix, "the end of a path that stays in the output folder, with no '..' part and no backslash")
  }
  if (suffix.search(PUNCTUATION) !== 0)
    reject('suffix', suffix, "text that begins with punctuation, such as '.npy' or '-1.wav'")
  if (output.toLowerCase() === MANIFEST_NAME) {
    fail('ParameterError', `the output would replace '${MANIFEST_NAME}'; use another suffix`)
  }
  return output
}

/** Folders are made one at a time, so that nothing is made behind a link that leaves the output folder. */
function makeFolder(root: string, name: string): string {
  if (name === '.') return root
  const path = join(makeFolder(root, dirname(name)), basename(name))
  try {
    mkdirSync(path)
    return path
  } catch (cause) {
    if (codeOf(cause) !== 'EEXIST') failSystem('make the folder', path, cause)
  }
  const real = realpathSync.native(path)
  return isWithin(root, real)
    ? real
    : fail('ParameterError', `'${path}' is a link that leaves the output folder; remove it`)
}

/** Sorted inputs come a folder at a time. */
let lastFolder = { name: '', path: '' }

/** The absolute path of an output, whose folder then exists. */
export function prepareOutput({ input, output }: TaskSetup, name: string): string {
  const folder = dirname(name)
  if (folder !== lastFolder.name) lastFolder = { name: folder, path: makeFolder(output, folder) }
  const path = join(lastFolder.path, basename(name))
  // An output folder inside the input folder is not searched.
  if (hasAudioExtension(name) && isWithin(output, input) && isWithin(input, path)) {
    fail('ParameterError', `'${path}' would replace an input, or be taken for one; save audio to a folder of its own`)
  }
  return path
}
