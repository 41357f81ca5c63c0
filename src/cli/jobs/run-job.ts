import { stopIfAborted } from '../../checks/abort.js'
import { failed, inFlagWords } from '../failure.js'
import { convertFile } from './convert.js'
import { describeFile, measureFile } from './measure.js'
import { reportFile } from './report.js'
import type { Job, JobContext, Outcome } from './types.js'

const JOBS = { info: describeFile, stats: measureFile, convert: convertFile, report: reportFile }

/** Never fails: an error is part of the outcome. */
export async function runJob(job: Job, signal: AbortSignal, advance: (fraction: number) => void): Promise<Outcome> {
  const { start, end, maxSamples, strict, nonFinite, ffmpeg, ffmpegPath } = job.flags
  const warnings = new Set<string>()
  const warn = (message: string): void => void warnings.add(inFlagWords(message))
  const context: JobContext = {
    warn,
    read: { start, end, maxSamples, strict, nonFinite, ffmpeg: ffmpegPath ?? ffmpeg, signal, onWarning: warn },
    run: { signal, onProgress: ({ fraction = 0 }) => advance(fraction) },
  }
  try {
    stopIfAborted(signal)
    const result = await JOBS[job.command](job, context)
    return { file: job.file, result, warnings: [...warnings], error: undefined }
  } catch (error) {
    return failed(job.file, error, [...warnings])
  }
}
