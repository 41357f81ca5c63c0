import { encodeWav, read, silence } from 'audio-samples'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'

test.each([
  [{ maxSamples: 1000 }, 'LimitError'],
  [{ end: 1 }, '8000'],
])('a server can answer a request that read left early, with %j', async (options, answer) => {
  const server = createServer(async (request, response) => {
    response.end(
      await read(request, options).then(
        ({ frameCount }) => String(frameCount),
        ({ _tag }) => _tag,
      ),
    )
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  const body = encodeWav(silence({ duration: 500, sampleRate: 8000 }))
  const response = await fetch(`http://127.0.0.1:${server.address().port}`, { method: 'POST', body })
  expect(await response.text()).toBe(answer)
})

test("a web Request's body is read as a Response's is", async () => {
  const audio = silence({ frames: 10, sampleRate: 8000 })
  expect((await read(new Request('http://127.0.0.1/', { method: 'POST', body: encodeWav(audio) }))).equals(audio)).toBe(
    true,
  )
})
