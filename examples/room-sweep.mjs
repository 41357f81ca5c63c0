// Measures a room with a sweep. Write the sweep, play it in the room while recording, and measure that recording.
// Usage: node examples/room-sweep.mjs sweep sweep.wav
//        node examples/room-sweep.mjs measure sweep.wav recording.wav decay.svg
import { chirp, read, write } from 'audio-samples'
import { plot } from 'audio-samples/plot'

const OCTAVES = [125, 250, 500, 1000, 2000, 4000]
const SILENCE_SECONDS = 3

/** The silence at the end keeps the recording going while the room rings. */
function makeSweep() {
  return chirp({ from: 40, to: 16_000, method: 'logarithmic', duration: 4, sampleRate: 48_000, amplitude: 0.5 })
    .fadeIn(0.05)
    .fadeOut(0.01)
    .pad({ end: SILENCE_SECONDS })
}

function report(name, response) {
  const { edt, t20, t30, c80 } = response.reverberation()
  const [early, short, long] = [edt, t20, t30].map((time) =>
    time === undefined ? 'too noisy' : `${time.toFixed(2)} s`,
  )
  console.log(`${name}: EDT ${early}, T20 ${short}, T30 ${long}, C80 ${c80.toFixed(1)} dB`)
}

const [command, sweepPath, recordingPath, figurePath] = process.argv.slice(2)
if (command === 'sweep' && sweepPath) {
  await write(sweepPath, makeSweep(), { dtype: 'i24' })
} else if (command === 'measure' && figurePath) {
  const recording = await read(recordingPath, { dtype: 'f32' })
  // Later than the silence was long, the response lacks the sweep's last frequencies.
  const response = recording
    .channel(0)
    .deconvolve(await read(sweepPath))
    .trim(0, SILENCE_SECONDS)
  report('All', response)
  for (const centre of OCTAVES) report(`${centre} Hz`, response.bandpass(centre / Math.SQRT2, centre * Math.SQRT2))
  await plot(response.reverberation().decay, { title: 'Energy decay' }).save(figurePath)
} else {
  console.error('usage: node examples/room-sweep.mjs sweep SWEEP | measure SWEEP RECORDING FIGURE')
  process.exitCode = 2
}
