import type { Queue } from 'bullmq'
import type { Settings } from '../options.js'
import type { Crew } from '../outcome.js'
import type { RunFolder } from '../run-folder.js'
import { landmarksOf } from '../stamp.js'
import type { Address } from './address.js'
import { bestEffort, connect, type Connection } from './connection.js'
import { distribute } from './distribute.js'
import { announce, PROTOCOL, QUEUE_KINDS, queueName, type QueueKind } from './protocol.js'
import { createWatch } from './watch.js'

/** Nothing reads BullMQ's events, and each holds a job's whole result. */
const FEW_EVENTS = { events: { maxLen: 10 } }

function openQueue({ bullmq, redis }: Connection, runId: string, kind: QueueKind): Queue {
  // An error also fails the command that met it.
  return new bullmq.Queue(queueName(runId, kind), { connection: redis, streams: FEW_EVENTS }).on('error', () => {})
}

/** The workers of a queue as the crew of a run. */
export function handOut(address: Address, settings: Settings, folder: RunFolder, timeout: number | undefined): Crew {
  const connecting = connect(address, settings.signal)
  return {
    ready: connecting.then(() => {}),
    async complete(work) {
      if (work.count === 0) return
      const connection = await connecting
      const landmarks = await landmarksOf(settings.input, work.names)
      await announce(folder.path, { protocol: PROTOCOL, fingerprint: settings.fingerprint, landmarks, timeout })
      const [groups, suspects] = QUEUE_KINDS.map((kind) => openQueue(connection, folder.id, kind))
      await distribute(work, { groups, suspects }, createWatch(address, settings))
    },
    async close() {
      const connection = await connecting.catch(() => undefined)
      if (!connection) return
      const queues = [folder.id, ...folder.deadRuns].flatMap((id) =>
        QUEUE_KINDS.map((kind) => openQueue(connection, id, kind)),
      )
      await bestEffort(Promise.allSettled(queues.map((queue) => queue.obliterate({ force: true }))))
      connection.redis.disconnect()
    },
  }
}
