import { basename, extname } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { open } from '../../index.js'
import { stopIfAborted } from '../../checks/abort.js'
import { makeOutputFolder, refuseOverwriting } from '../destinations.js'
import { headerOf } from './measure.js'
import type { Job, JobContext, Results } from './types.js'

export async function reportFile(job: Job, context: JobContext): Promise<Results['report']> {
  const { source, output, file, flags } = job
  refuseOverwriting(job)
  const { report } = await import('../../plot/index.js')
  const { tags } = (await headerOf(job, context)).metadata
  const audio = await (await open(source, context.read)).collect(context.run)
  const figure = report(audio, { title: flags.title ?? (file === '-' ? undefined : basename(file)), tags })
  // Drawing is slow and cannot be interrupted. Do it first, then let signal handlers run before the file is created.
  if (/^\.html?$/i.test(extname(output))) figure.toHtml()
  else figure.toSvg()
  await setTimeout()
  stopIfAborted(context.run.signal)
  refuseOverwriting(job)
  await makeOutputFolder(job)
  await figure.save(output)
  return { output }
}
