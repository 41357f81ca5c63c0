// Whatever goes wrong inside a codec package comes out as an AudioError.
import { AudioError, fail, type AudioErrorTag } from '../../base/errors.js'

export const FFMPEG_FIX = 'pass { ffmpeg: true } to read it through your own ffmpeg'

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
