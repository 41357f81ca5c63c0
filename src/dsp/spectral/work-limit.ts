import { fail } from '../../base/errors.js'

/**
 * Refuses windows that overlap so much that the work would take hours, which comes from a slip in `hop`. No length of
 * audio is refused at an ordinary overlap.
 */
export function checkWindowWork(count: number, size: number, hop: number): void {
  const overlap = size / hop
  if (count * size <= (overlap > 2 ** 14 ? 2 ** 32 : overlap > 64 ? 2 ** 40 : Infinity)) return
  const work = `${count} windows of ${size} frames, ${hop} apart, are past the limit on work`
  fail('LimitError', `${work}; use a longer hop, such as ${Math.ceil(size / 4)}, or a shorter window`)
}
