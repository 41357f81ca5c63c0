// Loads the optional packages, and connects to Redis.
import type * as BullMq from 'bullmq'
import type { Redis } from 'ioredis'
import { fail } from '../../base/errors.js'
import { untilAborted } from '../../checks/abort.js'
import { codeOf } from '../../io/platform/node-errors.js'
import type { Address } from './address.js'

export interface Connection {
  readonly bullmq: typeof BullMq
  /** It reconnects for ever, and commands wait meanwhile. */
  readonly redis: Redis
}

const CONNECT_MS = 10_000
const RECONNECT_MS = 500

function failMissing(cause: unknown): never {
  const fix = 'install them beside audio-samples with: npm install bullmq@6 ioredis@6'
  return fail('UnsupportedError', `a queue needs the packages bullmq and ioredis, and they did not load; ${fix}`, cause)
}

/** Only the first attempt fails on an error, since then the address is more likely wrong than the server down. */
export async function connect({ url, shown }: Address, signal: AbortSignal | undefined): Promise<Connection> {
  const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]).catch(failMissing)
  const redis = new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => RECONNECT_MS })
  let timer: NodeJS.Timeout | undefined
  // Redis's errors are not kept as the cause, because those about logging in carry the password.
  const problem = new Promise<string | undefined>((resolve) => {
    redis.once('ready', () => resolve(undefined))
    redis.on('error', (error) => resolve(codeOf(error) ?? /^[A-Z]{3,}/.exec(error.message)?.[0] ?? 'a bad reply'))
    timer = setTimeout(resolve, CONNECT_MS, 'no answer')
  })
  try {
    const found = await untilAborted(problem, signal)
    if (found === undefined) return { bullmq, redis }
    return fail('IoError', `cannot connect to Redis at ${shown} (${found}); check the address and the password`)
  } catch (error) {
    redis.disconnect()
    throw error
  } finally {
    clearTimeout(timer)
  }
}

/** Waits for clean-up that needs Redis, but not for long, and ignores its failure. */
export async function bestEffort(job: Promise<unknown>): Promise<void> {
  await untilAborted(job, AbortSignal.timeout(2000)).catch(() => {})
}
