// Whatever goes wrong inside a codec package comes out as an AudioError.
import { AudioError, fail, type AudioErrorTag } from '../../base/errors.js'

/** True in Node, Deno and Bun. Elsewhere, as in a browser, no message may advise the `ffmpeg` option. */
export const CAN_RUN_PROGRAMS =
  (globalThis as { process?: Partial<NodeJS.Process> }).process?.versions?.node !== undefined

/** What to do about a format or a codec that is not built in. */
export const FFMPEG_FIX = CAN_RUN_PROGRAMS
  ? 'pass { ffmpeg: true } to read it through your own ffmpeg'
  : 'convert it to WAV or FLAC first'

export async function startPackage<A>(name: string, start: () => Promise<A>): Promise<A> {
  try {
    return await start()
  } catch (cause) {
    const fix = "install it, and in a content security policy allow 'wasm-unsafe-eval' and connect-src data:"
    return fail('UnsupportedError', `the codec package ${name} did not start; ${fix}`, cause)
  }
}

export function guarded<A>(tag: AudioErrorTag, message: string, job: () => A): A {
  try {
    return job()
  } catch (cause) {
    if (cause instanceof AudioError) throw cause
    return fail(tag, message, cause)
  }
}

export function decoding<A>(codec: string, job: () => A): A {
  return guarded('FormatError', `the ${codec} data is too damaged to decode; get another copy of the file`, job)
}
