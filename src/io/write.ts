import type { AudioSamples } from '../api/audio-samples.generated.js'
import { checkOptions } from '../checks/arguments.js'
import { encodePcmFile } from '../formats/chunks/pcm-encoder.js'
import { describeWav } from '../formats/wav/write.js'
import type { EncodeOptions, EncodeWavOptions, WriteOptions, WriteResult } from '../formats/write-options.js'
import { planesOf } from '../value/value.js'
import { planWrite, reportClipping, SHARED_WRITE_KEYS } from './writing/plan.js'
import { createMemorySink } from './writing/sinks.js'
import { openWriter, startWriter, type Writer } from './writing/writer.js'

async function writeWhole(writer: Writer, audio: AudioSamples): Promise<WriteResult> {
  await writer.appendAudio(audio)
  return writer.finish()
}

/**
 * Writes a file in the format that the path's extension names. It is atomic: a write that fails, is aborted or is
 * killed leaves any old file whole. Values hold no tags, so to keep a file's, pass `(await info(source)).metadata`.
 *
 * @throws `UnsupportedError` if the format cannot be written, or cannot hold this audio. `InvariantError` if samples
 * were clipped and `onClip` is `'error'`. `IoError` if the system fails, or on abort.
 * @example
 * ```ts
 * const tone = sine({ frequency: 440, duration: 1, sampleRate: 8000, amplitude: 0.5 })
 * const { bytes } = await write('tone.wav', tone, { dtype: 'i16' })
 * bytes // => 16044
 * ```
 * @category Files
 * @api function
 */
export async function write(path: string | URL, audio: AudioSamples, options?: WriteOptions): Promise<WriteResult> {
  return writeWhole(await openWriter(path, audio, options, audio.frameCount), audio)
}

/**
 * The bytes of the file that {@link write} would make.
 *
 * @throws As `write` does.
 * @example
 * ```ts
 * const bytes = await encode(silence({ duration: 1, sampleRate: 8000 }), { format: 'aiff', dtype: 'i16' })
 * const { format } = await info(bytes)
 * format // => 'aiff'
 * ```
 * @category Files
 * @api function
 */
export async function encode(audio: AudioSamples, options: EncodeOptions): Promise<Uint8Array<ArrayBuffer>> {
  const sink = createMemorySink()
  await writeWhole(await startWriter(planWrite(audio, options, audio.frameCount), sink), audio)
  return sink.bytes()
}

/**
 * The bytes of a WAV file, without a promise. The header is the extensible one for more than two channels, integers
 * over 16 bits or an unusual layout.
 *
 * @throws `InvariantError` if samples were clipped and `onClip` is `'error'`.
 * @example
 * ```ts
 * encodeWav(silence({ frames: 10, sampleRate: 8000 }), { dtype: 'i16' }).length // => 64
 * ```
 * @category Files
 * @api function
 */
export function encodeWav(audio: AudioSamples, options?: EncodeWavOptions): Uint8Array<ArrayBuffer> {
  const checked = checkOptions(options, [...SHARED_WRITE_KEYS, 'encoding'])
  const { context } = planWrite(audio, { ...checked, format: 'wav' }, audio.frameCount)
  const { bytes, saturated } = encodePcmFile(describeWav(context), planesOf(audio), audio.dtype)
  reportClipping(audio.saturated + saturated, context)
  return bytes
}
