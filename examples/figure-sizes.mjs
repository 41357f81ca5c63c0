// The size of each kind of figure as the audio gets longer.
// Usage: node examples/figure-sizes.mjs [SECONDS ...]
import { whiteNoise } from 'audio-samples'
import { report, spectrogram, spectrum, waveform } from 'audio-samples/plot'

const durations = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [60, 3600]

for (const duration of durations) {
  const audio = whiteNoise({ duration, sampleRate: 44_100, dtype: 'i16', seed: 1 })
  for (const draw of [waveform, spectrum, spectrogram, report]) {
    const figure = draw(audio)
    const [svg, html] = [figure.toSvg(), figure.toHtml()].map((text) => Math.round(Buffer.byteLength(text) / 1000))
    console.log(`${draw.name} of ${duration} s: SVG ${svg} kB, HTML ${html} kB`)
  }
}
