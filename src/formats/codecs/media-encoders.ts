// LAME and libvorbis's encoder, which come in one package.
import type { WasmMediaEncoder } from 'wasm-media-encoders'
import type { Plane } from '../../base/dtype.js'
import { checkLevels } from './lossy.js'
import { guarded, startPackage } from './packages.js'

type MimeType = 'audio/mpeg' | 'audio/ogg'
type Settings<M extends MimeType> = Parameters<WasmMediaEncoder<M>['configure']>[0]

/** Both methods return a copy of the bytes that are ready. */
export interface MediaEncoder {
  encode(planes: readonly Plane[]): Uint8Array
  finish(): Uint8Array
}

/** Cached, because compiling takes far longer than encoding a short clip. */
const compiled: Partial<Record<MimeType, Promise<WebAssembly.Module>>> = {}

async function instantiate<M extends MimeType>(type: M): Promise<WasmMediaEncoder<M>> {
  const { createEncoder, createMp3Encoder, createOggEncoder } = await import('wasm-media-encoders')
  const compile = async (): Promise<WebAssembly.Module> => {
    const first: unknown = await (type === 'audio/mpeg' ? createMp3Encoder() : createOggEncoder())
    return (first as { module: { module: WebAssembly.Module } }).module.module
  }
  return createEncoder(type, await (compiled[type] ??= compile()))
}

export async function createMediaEncoder<M extends MimeType>(type: M, settings: Settings<M>): Promise<MediaEncoder> {
  const encoder = await startPackage('wasm-media-encoders', () => instantiate(type))
  const refusal = `the encoder has no mode for ${settings.sampleRate} Hz at this quality; call resample(48000) first`
  guarded('UnsupportedError', refusal, () => encoder.configure(settings))
  const encoding = (job: () => Uint8Array): Uint8Array =>
    guarded('UnsupportedError', 'the encoder failed on these samples; write FLAC or WAV', job).slice()
  return {
    encode: (planes) => encoding(() => encoder.encode(planes.map(checkLevels))),
    finish: () => encoding(() => encoder.finalize()),
  }
}
