import { AudioSamples, chirp } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { DTYPES, largestDifference, levelsOf, randomAudio, temporaryFolder } from '../../support/audio.js'

/** Runs Python in a folder, and gives what it left in `result`. */
function python(cwd, lines) {
  const program = `import itertools, json\nimport numpy as np\nresult = None\n${lines}\nprint(json.dumps(result))`
  return JSON.parse(execFileSync('/usr/bin/python3', ['-c', program], { cwd, maxBuffer: 1 << 26 }).toString())
}

const samplesOf = (audio) => audio.toChannels().map((channel) => [...channel])

test.each(DTYPES)('NumPy loads %s from .npy, CSV and JSON', (dtype) => {
  const folder = temporaryFolder()
  const audio = randomAudio({ frames: 50, channels: 3, dtype })
  const files = { 'a.npy': audio.toNpy(), 'a.csv': audio.toCsv(), 'a.json': JSON.stringify(audio) }
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  const result = python(
    folder,
    `
import base64
array = np.load('a.npy')
stored = [np.frombuffer(base64.b64decode(text, validate=True), array.dtype).tolist() for text in json.load(open('a.json'))['channels']]
result = [array.dtype.name, array.tolist(), stored, np.loadtxt('a.csv', delimiter=',', skiprows=1).T[1:].tolist()]`,
  )
  const name = { u8: 'uint8', i16: 'int16', i24: 'int32', i32: 'int32', f32: 'float32', f64: 'float64' }[dtype]
  expect(result).toEqual([name, samplesOf(audio), samplesOf(audio), levelsOf(audio)])
})

test('fromNpy reads every real type, byte order, memory order, axis and version that NumPy saves', () => {
  const folder = temporaryFolder()
  const wanted = python(
    folder,
    `
result = {}
types = 'u1 i2 i4 f2 f4 f8 i1 u2 u4 i8 u8'.split()
for kind, end, order, axis, version in itertools.product(types, '<>', 'CF', (0, 1), (1, 2, 3)):
    values = np.random.default_rng(1).uniform(0 if kind[0] == 'u' else -1, 1, (3, 7)) * (127 if kind[1] == '1' else 30000)
    channels = values.astype(end + kind)
    name = f'{kind}-{axis}-{ord(end)}-{order}-{version}'
    with open(name, 'wb') as file:
        np.lib.format.write_array(file, np.array(channels.T if axis else channels, order=order), (version, 0))
    result[name] = channels.tolist()`,
  )
  expect(readdirSync(folder)).toHaveLength(264)
  for (const [name, channels] of Object.entries(wanted)) {
    const [kind, axis] = name.split('-')
    const own = { u1: 'u8', i2: 'i16', i4: 'i32', f2: 'f32', f4: 'f32', f8: 'f64' }[kind]
    const options = { sampleRate: 8000, channelAxis: Number(axis), dtype: own ? undefined : 'i16' }
    const audio = AudioSamples.fromNpy(readFileSync(join(folder, name)), options)
    expect([audio.dtype, samplesOf(audio)], name).toEqual([own ?? 'i16', channels])
  }
})

test('fromCsv reads what numpy.savetxt writes', () => {
  const folder = temporaryFolder()
  const wanted = python(
    folder,
    `
levels = np.random.default_rng(1).uniform(-1, 1, (2, 500))
np.savetxt('a.txt', np.vstack([np.arange(500) / 44100, levels]).T, header='time a b')
result = levels.tolist()`,
  )
  const audio = AudioSamples.fromCsv(readFileSync(join(folder, 'a.txt')))
  expect([audio.sampleRate, samplesOf(audio)]).toEqual([44_100, wanted])
})

test.each(['linear', 'logarithmic'])("a %s chirp is SciPy's", (method) => {
  const wanted = python(
    temporaryFolder(),
    `
from scipy.signal import chirp
result = chirp(np.arange(16000) / 8000, 20, 2, 3900, '${method}').tolist()`,
  )
  const got = chirp({ from: 20, to: 3900, method, phase: Math.PI / 2, duration: 2, sampleRate: 8000, dtype: 'f64' })
  expect(largestDifference(got.channelData(0), wanted)).toBeLessThan(1e-10)
})
