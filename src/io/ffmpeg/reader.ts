// Reads the first audio track of a format that is not built in, as WAV from ffmpeg's standard output.
import { platform } from '#platform'
import { DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { planesToFill } from '../../base/uncleared.js'
import { deinterleave } from '../../dsp/planes/interleave.js'
import { asciiAt, uintAt } from '../../formats/bytes/binary.js'
import { readInPieces, type ByteSource } from '../../formats/bytes/source.js'
import { metadataOf } from '../../formats/codecs/leading-tags.js'
import { checkDecoded } from '../../formats/codecs/lossy.js'
import type { DecodeContext, Decoder, FormatReader, Header } from '../../formats/format.js'
import { createExtra, extrasOf } from '../../formats/metadata/extras.js'
import { collectTags } from '../../formats/metadata/tags.js'
import { otherTagsIn } from '../../formats/mp3/found-tags.js'
import { mp3Metadata } from '../../formats/mp3/metadata.js'
import { nameForeignFormat } from '../../formats/sniff.js'
import { layoutOfMask } from '../../formats/speaker-mask.js'
import { defaultLayout } from '../../value/layout.js'
import type { Signal } from '../../value/signal.js'
import type { TemporaryFile } from '../platform/types.js'
import { FIRST_TRACK, firstErrorIn, joinChannels, runFfmpeg, type Ffmpeg, type FfmpegProcess } from './command.js'
import { checkOutrun, reportEnd } from './length.js'
import { probeMetadata, probeStream, type Probe } from './probe.js'

const BLOCK_BYTES = 1 << 17
const PCM_CODECS: Readonly<Record<DType, string>> = {
  u8: 'pcm_u8',
  i16: 'pcm_s16le',
  i24: 'pcm_s32le',
  i32: 'pcm_s32le',
  f32: 'pcm_f32le',
  f64: 'pcm_f64le',
}

interface FfmpegDecoder extends Decoder {
  readonly ffmpeg: Ffmpeg
  readonly probe: Probe
}

/** ffmpeg's own WAV header: `fmt ` comes first, and the sizes mean nothing on a pipe. */
async function readWavHeader(
  child: FfmpegProcess,
  { dtype, encoding }: Probe,
): Promise<{ signal: Signal; start: number }> {
  const head = await child.output.peek(0, 4096)
  let at = 12
  while (at < head.length && asciiAt(head, at, 4) !== 'data') at += 8 + uintAt(head, at + 4, 4)
  const channelCount = uintAt(head, 22, 2)
  const sampleRate = uintAt(head, 24, 4)
  if (at >= head.length || asciiAt(head, 8, 8) !== 'WAVEfmt ' || channelCount * sampleRate === 0) {
    if (head.length < 4096) await child.finish()
    fail('FormatError', 'ffmpeg decoded no audio from the file; check that it is whole')
  }
  // TTA stores no speakers; ffmpeg's decoder makes them up from the count.
  const mask = uintAt(head, 20, 2) === 0xfffe && encoding !== 'tta' ? uintAt(head, 40, 4) : 0
  const layout = mask ? layoutOfMask(mask, channelCount) : defaultLayout(channelCount, 'interleaved')
  return { signal: { dtype, sampleRate, channelCount, layout }, start: at + 8 }
}

async function* blocksOf(
  { ffmpeg, probe, signal }: FfmpegDecoder,
  child: FfmpegProcess,
  start: number,
  { warn }: DecodeContext,
): AsyncGenerator<readonly Plane[]> {
  let frameCount = 0
  const { dtype, channelCount } = signal
  const frameBytes = channelCount * DTYPES[dtype].bytes
  for await (const bytes of readInPieces(child.output, start, Math.ceil(BLOCK_BYTES / frameBytes) * frameBytes)) {
    const flat = new DTYPES[dtype].Array(bytes.slice().buffer, 0, Math.floor(bytes.length / frameBytes) * channelCount)
    if (dtype === 'i24') for (let i = 0; i < flat.length; i++) flat[i] >>= 8
    frameCount += flat.length / channelCount
    checkOutrun(frameCount / signal.sampleRate, probe.duration, warn)
    if (flat.length > 0) yield checkDecoded(deinterleave(flat, dtype, channelCount), dtype)
  }
  reportEnd(frameCount / signal.sampleRate, probe.duration, firstErrorIn(await child.finish(), ffmpeg), warn)
}

async function open(command: string, source: ByteSource, context: DecodeContext): Promise<FfmpegDecoder> {
  const { abort, channels } = context
  let copy: TemporaryFile | undefined
  let child: FfmpegProcess | undefined
  async function close(): Promise<void> {
    await child?.stop()
    await copy?.remove()
  }
  try {
    let { path } = source
    if (path === undefined || context.start > 0) {
      // Many containers keep their index at the end, which ffmpeg cannot reach in a pipe, and its offsets
      // do not count a tag or junk in front.
      copy = await platform.createTemporaryFile('input')
      for await (const piece of readInPieces(source, context.start, 1 << 20)) await copy.append(piece)
      path = copy.path
    }
    const ffmpeg = { command, path, abort }
    const found = await probeStream(ffmpeg)
    const rate = channels === 1 || channels === 2 ? found.switchingRate : undefined
    const filter = rate === undefined ? '' : ` -af ${joinChannels(rate)}`
    const output = `${FIRST_TRACK}${filter} -c:a ${PCM_CODECS[found.dtype]} -fflags +bitexact -f wav pipe:1`
    const started = (child = await runFfmpeg({ ...ffmpeg, mayChange: rate !== undefined }, 'error', output.split(' ')))
    const { signal, start } = await readWavHeader(started, found)
    const decoder: FfmpegDecoder = {
      ffmpeg,
      probe: found,
      signal,
      frameCount: undefined,
      blocks: () => blocksOf(decoder, started, start, context),
      close,
    }
    return decoder
  } catch (error) {
    await close()
    throw error
  }
}

/** The length that a container states is often inexact, so the frames are decoded and counted. */
async function info(command: string, source: ByteSource, context: DecodeContext): Promise<Header> {
  const name = nameForeignFormat(await source.peek(context.start, 4096))
  const leading = await source.peek(0, context.start)
  const inFront = mp3Metadata(leading, otherTagsIn(leading), context.warn)
  const decoder = await open(command, source, context)
  try {
    let frameCount = 0
    for await (const [plane] of decoder.blocks(0, Infinity, planesToFill)) frameCount += plane.length
    const { encoding, bitDepth } = decoder.probe
    const { tags, chapters } = await probeMetadata(decoder.ffmpeg)
    // ffmpeg does not hand a picture over, so a write can only name it. No writer looks at its container.
    const picture = createExtra({ name: 'a picture (cover art)', container: 'mp3', role: 'item' })
    const extras = [...extrasOf(inFront), ...(decoder.probe.hasPicture ? [picture] : [])]
    const metadata = {
      ...inFront,
      ...metadataOf({ ...inFront.tags, ...collectTags(tags) }),
      ...(chapters.length > 0 && { chapters }),
      ...(extras.length > 0 && { extras }),
    }
    const format = name?.toLowerCase() ?? 'other'
    return { format, encoding, bitDepth, signal: decoder.signal, frameCount, metadata }
  } finally {
    await decoder.close?.()
  }
}

export function createFfmpegReader(command: string): FormatReader {
  return {
    info: (source, context) => info(command, source, context),
    decode: (source, context) => open(command, source, context),
  }
}
