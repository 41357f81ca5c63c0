/** Unlike `instanceof`, this holds where a test runner or a polyfill has replaced the global `Promise`. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return typeof (value as Partial<Promise<unknown>> | null | undefined)?.then === 'function'
}
