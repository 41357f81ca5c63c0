// A server that takes raw 16-bit mono PCM in a request's body, and answers with a line of JSON for each stretch of
// speech, as soon as it has ended. It listens on this machine only.
// Usage: node examples/speech-server.mjs [PORT]
//   arecord -t raw -f S16_LE -r 48000 | curl -N -T . 'http://127.0.0.1:8000/?rate=48000'
import { AudioError, encodeWav, open } from 'audio-samples'
import { once } from 'node:events'
import { createServer } from 'node:http'

const MAX_SAMPLES = 3600 * 48_000

async function answer(request, response) {
  const sampleRate = Number(new URL(request.url, 'http://127.0.0.1').searchParams.get('rate'))
  const gone = new AbortController()
  response.on('close', () => gone.abort())
  const input = await open(request, {
    raw: { format: 's16le', channels: 1, sampleRate },
    maxSamples: MAX_SAMPLES,
    signal: gone.signal,
  })
  for await (const { start, end, audio } of input
    .resample(16_000, { quality: 'live' })
    .speechSegments({ method: 'voice' })) {
    const line = JSON.stringify({ start, end, wav: Buffer.from(encodeWav(audio)).toString('base64') })
    if (!response.write(`${line}\n`)) await once(response, 'drain', { signal: gone.signal })
  }
  response.end()
}

const server = createServer((request, response) =>
  answer(request, response).catch((error) => {
    if (!response.headersSent) response.statusCode = 400
    response.end(`${JSON.stringify({ error: error instanceof AudioError ? error : 'failed' })}\n`)
  }),
)
server.listen(Number(process.argv[2] ?? 8000), '127.0.0.1', () =>
  console.log(`Listening on port ${server.address().port}`),
)
