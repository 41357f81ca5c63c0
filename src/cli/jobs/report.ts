import { basename, extname } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { open, type AudioInfo } from '../../index.js'
import { stopIfAborted } from '../../checks/abort.js'
import { makeOutputFolder, refuseOverwriting } from '../destinations.js'
import { headerOf } from './measure.js'
import type { Job, JobContext, Results } from './types.js'

/** Such as `FLAC, 16 bits` or `OGG, vorbis`. */
function describeCodec({ format, encoding, bitDepth }: AudioInfo): string {
  const coding = encoding === format ? [] : [encoding]
  return [format.toUpperCase(), ...coding, ...(bitDepth ? [`${bitDepth} bits`] : [])].join(', ')
}

export async function reportFile(job: Job, context: JobContext): Promise<Results['report']> {
  const { source, output, file, flags } = job
  refuseOverwriting(job)
  const { reportOfStream } = await import('../../plot/report.js')
  const header = await headerOf(job, context)
  const title = flags.title ?? (file === '-' ? undefined : basename(file))
  const options = { title, tags: header.metadata.tags, codec: describeCodec(header) }
  const figure = await reportOfStream(await open(source, context.read), options, context.run)
  // Drawing cannot be interrupted. Do it first, then let signal handlers run before the file is created.
  if (/^\.html?$/i.test(extname(output))) figure.toHtml()
  else figure.toSvg()
  await setTimeout()
  stopIfAborted(context.run.signal)
  refuseOverwriting(job)
  await makeOutputFolder(job)
  await figure.save(output)
  return { output }
}
