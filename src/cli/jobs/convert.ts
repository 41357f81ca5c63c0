import { precisionOf } from '../../base/dtype.js'
import type { EncodeOptions, WriteResult } from '../../formats/write-options.js'
import { AudioError, open, type AudioStream, type DType, type WritableFormat, type WriteOptions } from '../../index.js'
import { preparePiping } from '../../io/write-stream.js'
import { planWrite, type WritePlan } from '../../io/writing/plan.js'
import { reformatting } from '../../operations/conversion/reformat.js'
import { applyToStream } from '../../pipeline/on-streams.js'
import { defaultLayout } from '../../value/layout.js'
import { makeOutputFolder, refuseOverwriting } from '../destinations.js'
import { watchLevel } from './level.js'
import { headerOf } from './measure.js'
import { carryMetadata } from './metadata.js'
import type { Converted, Flags, Job, JobContext } from './types.js'

function writeOptionsOf({ format, dtype, encoding, bitrate, quality, onClip }: Flags): WriteOptions {
  return { format: format as WritableFormat | undefined, dtype, encoding, bitrate, quality, onClip }
}

/** The format and the dtype to store, for a file of `dtype`. Throws if the flags do not suit the format. */
export function planOutput(flags: Flags, output: string | undefined, dtype: DType): WritePlan {
  const anyAudio = { dtype, sampleRate: 48_000, channelCount: 1, layout: defaultLayout(1, 'interleaved') }
  return planWrite(anyAudio, writeOptionsOf(flags), undefined, output)
}

/** Such a rate is valid, as for an envelope, but from ordinary audio it is far more often kilohertz. */
function warnOfKilohertz(input: AudioStream, { sampleRate }: Flags, { warn }: JobContext): void {
  if (sampleRate === undefined || sampleRate > 384 || input.sampleRate < 8000) return
  warn(
    `--sample-rate is in Hz, so only sound under ${sampleRate / 2} Hz is kept; for ${sampleRate} kHz pass ${sampleRate * 1000}`,
  )
}

function normalized(stream: AudioStream, { normalize, normalizeLoudness, truePeak }: Flags): AudioStream {
  if (normalizeLoudness !== undefined) return stream.normalizeLoudness(normalizeLoudness, { truePeakDb: truePeak })
  return normalize === undefined ? stream : stream.normalize({ targetDb: normalize })
}

/** Works in a float dtype and rounds once, at the end. With nothing to compute, the samples stay as they are. */
function processed(input: AudioStream, flags: Flags, dtype: DType): AudioStream {
  const floats = input.convert(precisionOf(input.dtype, dtype))
  const { channels, sampleRate, resampleQuality: quality } = flags
  const reshaping = reformatting(floats, { channels, sampleRate, quality })
  const result = normalized(reshaping.length > 0 ? applyToStream(floats, ...reshaping) : floats, flags)
  const stream = result === floats ? input : result
  return stream.dtype === dtype ? stream : stream.convert(dtype, { dither: flags.dither })
}

/** Looks again just before the file gets its name, since another program may have made one meanwhile. */
async function writeUnlessTaken(
  stream: AudioStream,
  job: Job,
  options: WriteOptions,
  { run }: JobContext,
): Promise<Pick<Converted, 'bytes' | 'saturated'>> {
  try {
    return await stream.write(job.output, {
      ...options,
      signal: run.signal,
      onProgress(progress) {
        run.onProgress(progress)
        if (progress.fraction === 1) refuseOverwriting(job)
      },
    })
  } catch (error) {
    throw error instanceof AudioError && error.message.includes('onProgress threw') ? error.cause : error
  }
}

function writeToStandardOutput(stream: AudioStream, options: EncodeOptions, { run }: JobContext): Promise<WriteResult> {
  // A failed write is not answered: it stops the command, which aborts this run.
  const send = (bytes: Uint8Array): Promise<void> =>
    new Promise((resolve) => process.stdout.write(bytes, (error) => error ?? resolve()))
  return preparePiping(stream, { ...options, ...run })(send)
}

export async function convertFile(job: Job, context: JobContext): Promise<Converted> {
  const { source, output, flags } = job
  const { warn } = context
  refuseOverwriting(job)
  const input = await open(source, context.read)
  const plan = planOutput(flags, output === '-' ? job.file : output, input.dtype)
  warnOfKilohertz(input, flags, context)
  const stream = processed(input, flags, plan.context.signal.dtype)
  const metadata = flags.metadata
    ? carryMetadata((await headerOf(job, context)).metadata, { input, output: stream, flags }, warn)
    : undefined
  await makeOutputFolder(job)
  const options = { ...writeOptionsOf(flags), format: plan.format.name, metadata, onWarning: warn }
  const level = watchLevel(stream, flags)
  const written = await (output === '-'
    ? writeToStandardOutput(level.stream, options, context)
    : writeUnlessTaken(level.stream, job, options, context))
  level.warnIfMissed(warn)
  const { dtype, sampleRate, channelCount } = stream
  return { output, format: plan.format.name, dtype, sampleRate, channelCount, ...written }
}
