// Looks out for a Redis that stays away, and for workers that do not come.
import { fail } from '../../base/errors.js'
import { stopIfAborted, untilAborted } from '../../checks/abort.js'
import type { Settings } from '../options.js'
import type { Address } from './address.js'

export interface Watch {
  /** Gives `undefined` if the command failed, as it may while Redis restarts. Throws on abort, or if that goes on. */
  redis<A>(command: Promise<A>): Promise<A | undefined>
  /** Called after each round of commands. `isBusy` says whether any worker has a file. */
  endTurn(isBusy: boolean): void
}

const MAX_OUTAGE_MS = 30_000
export const IDLE_WARNING_MS = 10_000

export function createWatch({ shown }: Address, { signal, warn }: Settings): Watch {
  let busyAt = Date.now()
  let failingSince: number | undefined
  let hasFailed = false

  function failOutage(reason: string): never {
    const fix = 'once it is back, the same command does the files that are left'
    return fail('IoError', `Redis at ${shown} has not worked for ${MAX_OUTAGE_MS / 1000} s (${reason}); ${fix}`)
  }

  return {
    async redis<A>(command: Promise<A>) {
      let timer: NodeJS.Timeout | undefined
      const silence = new Promise<never>(
        (_, reject) => (timer = setTimeout(reject, MAX_OUTAGE_MS, new Error('no answer'))),
      )
      const askedAt = Date.now()
      try {
        return await untilAborted(Promise.race([command, silence]), signal)
      } catch (error) {
        stopIfAborted(signal)
        hasFailed = true
        failingSince ??= askedAt
        // Only the start of the reply, in case it quotes a command.
        const reason = /^[\w .-]*/.exec((error as Error).message)?.[0] ?? ''
        return Date.now() - failingSince < MAX_OUTAGE_MS - 1 ? undefined : failOutage(reason)
      } finally {
        clearTimeout(timer)
      }
    },
    endTurn(isBusy) {
      // A Redis that is full still answers questions, so only a turn with no failure ends an outage.
      if (!hasFailed) failingSince = undefined
      if (isBusy || hasFailed) busyAt = Date.now()
      hasFailed = false
      if (Date.now() - busyAt < IDLE_WARNING_MS) return
      warn(
        `no worker is taking files from ${shown}; start one with the same task, and the same output folder on shared storage`,
      )
    },
  }
}
