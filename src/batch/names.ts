// A name is a path under the input or the output folder, with `/` between its parts on every system.
import { isAbsolute, relative, sep } from 'node:path'

export const MANIFEST_NAME = 'manifest.jsonl'

/** Those from `wma` on need the `ffmpeg` option. Listing them makes them fail aloud, where otherwise they would vanish. */
const AUDIO_EXTENSIONS = new Set(
  `wav wave bwf rf64 bw64 w64 aif aiff aifc flac mp3 mp2 ogg oga opus webm weba mka mkv m4a m4b m4r m4v mp4 mov 3gp 3g2 aac caf au
  snd sph nist wma amr ape wv ac3 dts tta shn mpc dsf dff gsm spx voc avi wmv flv mpg`.split(/\s+/),
)

export function hasAudioExtension(name: string): boolean {
  const dot = name.lastIndexOf('.')
  return dot >= 0 && AUDIO_EXTENSIONS.has(name.slice(dot + 1).toLowerCase())
}

/** An input's name without its extension. */
export const stemOf = (name: string): string => name.slice(0, name.lastIndexOf('.'))

/** On Windows a backslash also divides a path, a colon names a drive, and dots and spaces at the end are ignored. */
const UNSAFE_PART = sep === '/' ? /^\.{0,2}$|\0/ : /^[. ]*$|[\0\\:]/

/** Whether a name stays under its folder. */
export const isSafeName = (name: unknown): name is string =>
  typeof name === 'string' && !name.split('/').some((part) => UNSAFE_PART.test(part))

/** Whether a search for audio could have given this name. */
export const isInputName = (name: unknown): name is string =>
  isSafeName(name) && hasAudioExtension(name) && !/(^|\/)\./.test(name)

/** Whether `path` is `folder` or lies under it. Links are not followed. */
export function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path)
  return steps !== '..' && !steps.startsWith(`..${sep}`) && !isAbsolute(steps)
}

/** The place of `item` in a sorted list, or -1. */
export function indexInSorted<Item extends string | number>(list: ArrayLike<Item>, item: Item): number {
  let low = 0
  let high = list.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (list[middle] < item) low = middle + 1
    else high = middle
  }
  return list[low] === item ? low : -1
}
