import { spawn } from 'node:child_process'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { MissingPeer } from './measure.mjs'

export const PYTHON = '/usr/bin/python3'
// The two OpenBLAS overrides that some machines set would slow NumPy down.
export const PYTHON_ENV = {
  ...process.env,
  OPENBLAS_NUM_THREADS: '1',
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
}

/** Debian's Python, running a script of peers on one thread. */
export function startPython(folder, name = 'peers.py') {
  const script = fileURLToPath(new URL(name, import.meta.url))
  const child = spawn(PYTHON, [script, folder], { env: PYTHON_ENV, stdio: ['pipe', 'pipe', 'inherit'] })
  for (const emitter of [child, child.stdin]) emitter.on('error', () => {})
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]()
  return {
    timer:
      (...call) =>
      async () => {
        child.stdin.write(`${JSON.stringify(call)}\n`)
        const { value = '{ "missing": "/usr/bin/python3 gave no answer" }' } = await answers.next()
        const { ms, missing } = JSON.parse(value)
        if (missing) throw new MissingPeer(missing)
        return ms
      },
    stop: () => child.stdin.end(),
  }
}
