// A Redis server of the test's own, on loopback, with a password and nothing on disk.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'

export const PASSWORD = 'correct-horse-4711'

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await new Promise((resolve) => server.close(resolve))
  return String(port)
}

export async function startRedis(onTestFinished) {
  const port = await freePort()
  let child
  async function start() {
    child = spawn('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', '', '--requirepass', PASSWORD])
    await new Promise((resolve, reject) => {
      child.on('error', reject).on('exit', () => reject(new Error('redis-server did not start')))
      child.stdout.on('data', (text) => /Ready to accept/.test(text) && resolve())
    })
  }
  onTestFinished(() => child.kill('SIGKILL'))
  await start()
  return {
    url: `redis://:${PASSWORD}@127.0.0.1:${port}`,
    start,
    kill: () => child.kill('SIGKILL') && once(child, 'exit'),
    /** The lines of a command's reply. */
    ask: (...words) =>
      execFileSync('redis-cli', ['-p', port, ...words], {
        encoding: 'utf8',
        env: { ...process.env, REDISCLI_AUTH: PASSWORD },
      })
        .split('\n')
        .filter(Boolean),
  }
}
