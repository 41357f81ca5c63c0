// Keeps the queues filled with a run's files, and records what comes back.
import type { Job, Queue } from 'bullmq'
import { AudioError } from '../../base/errors.js'
import { sleep } from '../../checks/abort.js'
import { isOutcome } from '../manifest/entry.js'
import { stemOf } from '../names.js'
import { failedOutcome, type FileJob, type FileOutcome, type Work } from '../outcome.js'
import { MAX_GROUP_FILES, QUEUE_KINDS, type QueueKind } from './protocol.js'
import type { Watch } from './watch.js'

interface Group {
  readonly id: string
  readonly kind: QueueKind
  readonly files: readonly FileJob[]
}

const POLL_MS = 50
/** How many groups wait in Redis. The rest stay here, so its memory does not grow with the data set. */
const WAITING_GROUPS = 512
/** Groups stay small enough for this many, so that a short run is still spread over the workers. */
const MIN_GROUPS = 64
const MAX_GROUP_BYTES = 16_000_000

async function takeGroup(work: Work, size: number): Promise<FileJob[]> {
  const files: FileJob[] = []
  for (let bytes = 0; files.length < size && bytes < MAX_GROUP_BYTES;) {
    const file = await work.take()
    if (!file) break
    files.push(file)
    bytes += file.input.size
  }
  return files
}

/** The outcomes that a job returned, unless they are not what a worker would send for these files. */
function outcomesOf({ returnvalue }: Job<unknown, unknown>, files: readonly FileJob[]): FileOutcome[] | undefined {
  const fits = (outcome: unknown, i: number): boolean =>
    isOutcome(outcome) && outcome.outputs.every((output) => output.startsWith(stemOf(files[i].name)))
  const isValid = Array.isArray(returnvalue) && returnvalue.length === files.length && returnvalue.every(fits)
  return isValid ? (returnvalue as FileOutcome[]) : undefined
}

function lostFileError({ failedReason = 'the answer was not valid' }: Job): AudioError {
  const problem = failedReason.includes('stalled') ? 'every worker that took this file died' : failedReason
  return new AudioError('IoError', `no worker could finish the file: ${problem}`)
}

export async function distribute(work: Work, queues: Record<QueueKind, Queue>, watch: Watch): Promise<void> {
  const groupSize = Math.max(1, Math.min(MAX_GROUP_FILES, Math.floor(work.count / MIN_GROUPS)))
  /** The groups with no outcome yet. This is the truth, and Redis only a copy, which a restart may lose. */
  const open = new Map<string, Group>()
  let lastId = 0
  let hasMore = true

  function openGroup(kind: QueueKind, files: readonly FileJob[]): Group {
    const group = { id: `job-${++lastId}`, kind, files }
    open.set(group.id, group)
    return group
  }

  /** BullMQ ignores a job whose id it has already. */
  async function send(groups: readonly Group[]): Promise<void> {
    for (const kind of QUEUE_KINDS) {
      const jobs = groups
        .filter((group) => group.kind === kind)
        .map(({ id, files }) => ({ name: kind, data: files, opts: { jobId: id } }))
      if (jobs.length > 0) await watch.redis(queues[kind].addBulk(jobs))
    }
  }

  function settle(job: Job): void {
    const group = open.get(job.id ?? '')
    if (!group) return
    open.delete(group.id)
    const outcomes = outcomesOf(job, group.files)
    for (const [i, file] of group.files.entries()) {
      if (outcomes) work.record(file, outcomes[i])
      else if (group.kind === 'groups') openGroup('suspects', [file])
      else work.record(file, failedOutcome(lostFileError(job)))
    }
  }

  /** Records and removes the finished jobs, and counts the others. */
  async function collect(queue: Queue): Promise<{ waiting: number; active: number; kept: number }> {
    const jobs = (await watch.redis(queue.getJobs(['completed', 'failed'], 0, WAITING_GROUPS))) ?? []
    const finished = jobs.filter((job) => job !== undefined)
    finished.forEach(settle)
    await watch.redis(Promise.all(finished.map((job) => job.remove())))
    const counts = await watch.redis(queue.getJobCounts('waiting', 'active', 'completed', 'failed'))
    const { waiting = 0, active = 0, completed = 0, failed = 0 } = counts ?? {}
    return { waiting, active, kept: waiting + active + completed + failed }
  }

  while (hasMore || open.size > 0) {
    const before = open.size
    const groups = await collect(queues.groups)
    const suspects = await collect(queues.suspects)
    const hasProgressed = open.size !== before
    if (groups.kept + suspects.kept < open.size) await send([...open.values()])
    const fresh: Group[] = []
    while (hasMore && groups.waiting + fresh.length < WAITING_GROUPS) {
      const files = await takeGroup(work, groupSize)
      hasMore = files.length > 0
      if (hasMore) fresh.push(openGroup('groups', files))
    }
    await send(fresh)
    watch.endTurn(hasProgressed || groups.active + suspects.active > 0)
    if (open.size > 0) await sleep(POLL_MS)
  }
}
