import { loudness } from '../../analysis/loudness/loudness.js'
import { stats } from '../../analysis/statistics/stats.js'
import { runAsync } from '../../base/boundary.js'
import { AudioError, info, open, type AudioInfo, type Loudness } from '../../index.js'
import { fanOut, type Meter } from '../../pipeline/meter.js'
import { measureStream } from '../../pipeline/on-streams.js'
import type { Input } from '../../pipeline/operation.js'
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
function loudnessIfAny(input: Input, { warn }: JobContext): Meter<Loudness | undefined> {
  try {
    return loudness(input)
  } catch (error) {
    if (!(error instanceof AudioError) || error._tag !== 'UnsupportedError') throw error
    warn(`loudness cannot be measured at ${input.sampleRate} Hz, so it was left out`)
    return { push() {}, finish: () => undefined }
  }
}

export async function measureFile({ source }: Job, context: JobContext): Promise<Results['stats']> {
  const stream = await open(source, context.read)
  return runAsync('stats', () =>
    measureStream(stream, context.run, (input) =>
      fanOut({ stats: stats(input), loudness: loudnessIfAny(input, context) }),
    ),
  )
}
