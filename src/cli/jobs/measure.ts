import { planesOf } from '../../value/value.js'
import { AudioError, info, open, type AudioInfo, type AudioStream, type Loudness } from '../../index.js'
import { loudnessMeter, type Meter } from '../../analysis/loudness/loudness.js'
import type { Job, JobContext, Results } from './types.js'

export function headerOf({ source }: Job, { read }: JobContext): Promise<AudioInfo> {
  return info(source, { ffmpeg: read.ffmpeg, signal: read.signal })
}

export async function describeFile(job: Job, context: JobContext): Promise<Results['info']> {
  const { warnings, ...header } = await headerOf(job, context)
  warnings.forEach(context.warn)
  return header
}

/** A rate too low for loudness still has levels. */
function meterFor(stream: AudioStream, { warn }: JobContext): Meter<Loudness> | undefined {
  try {
    return loudnessMeter(stream)
  } catch (error) {
    if (!(error instanceof AudioError) || error._tag !== 'UnsupportedError') throw error
    warn(`loudness cannot be measured at ${stream.sampleRate} Hz, so it was left out`)
    return undefined
  }
}

export async function measureFile({ source }: Job, context: JobContext): Promise<Results['stats']> {
  const stream = await open(source, context.read)
  const meter = meterFor(stream, context)
  // Calling loudness() as well would decode the file a second time.
  const metered = stream.mapBlocks((block) => {
    meter?.push(planesOf(block))
    return block
  })
  return { stats: await metered.stats(context.run), loudness: meter?.finish() }
}
