import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { parseArguments } from '../../src/cli/parse.js'
import { expectFailure } from '../support/audio.js'
import { workspace } from './running.js'

const COMMANDS = ['info', 'stats', 'convert', 'report', 'batch', 'worker']

/** The help's commands, or its flags with their values and choices. */
function termsOf(help) {
  const entries = help
    .split('\nExamples:')[0]
    .replace(/\n {4,}/g, ' ')
    .split('\n')
  return entries
    .filter((entry) => entry.startsWith('  '))
    .map((entry) => [entry.trim().split('  ')[0], ...(entry.match(/(?<=")\w+(?=")/g) ?? [])].join(' '))
}

test('no command, flag or choice is lost, and the manual names each flag', async () => {
  const { run } = workspace()
  const helps = await Promise.all(['--help', ...COMMANDS.map((name) => `${name} --help`)].map((args) => run(args)))
  const terms = helps.map(({ stdout }) => termsOf(stdout))
  const listing = terms.map((list, i) => `${['audio-samples', ...COMMANDS][i]}\n  ${list.join('\n  ')}\n`).join('')
  await expect(listing).toMatchFileSnapshot('flags.snapshot.txt')
  const manual = readFileSync('docs/command.md', 'utf8')
  expect(listing.match(/--[\w-]+/g).filter((flag) => !new RegExp(`${flag}[\` ]`).test(manual))).toEqual([])

  const examples = [...helps.map(({ stdout }) => stdout), manual]
    .join('\n')
    .match(/(?<=^ *audio-samples )[a-z][^|#\n]+/gm)
  expect(examples.length).toBeGreaterThan(15)
  for (const example of examples) expect(parseArguments(example.trim().split(/ +/), '')).toBeDefined()
})

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
  expect(await workspace().run('--version')).toMatchObject({ code: 0, stdout: `${version}\n` })
})

test('wrong usage is one line and exit code 2, and is still JSON under --json', async () => {
  const { run } = workspace()
  const [plain, json] = await Promise.all([run('stat a.wav'), run('convert a.wav --json -r 44.1')])
  const stderr = "audio-samples: unknown command 'stat' (did you mean stats?); see --help\n"
  expect(plain).toMatchObject({ code: 2, stdout: '', stderr })
  expect(json.code).toBe(2)
  expect(JSON.parse(json.stdout)).toEqual({
    files: [],
    error: { _tag: 'ParameterError', message: '--sample-rate is 44.1; it must be a whole number above 0' },
  })
})

test.each([
  ['info', /missing required argument/],
  ['--json info a.wav', /options go after the command/],
  ['stats a.wav --jobs 0', /--jobs is 0/],
  ['stats a.wav --start 0x10', /--start is '0x10'/],
  ['stats a.wav --start 3 --end 2', /--end must be later/],
  ['stats a.wav --start 1:30', /such as 90 for 1:30/],
  ['convert a.wav -o b.wav -r 16k', /such as 16000 for 16 kHz/],
  ['convert a.wav -o b.mp3 --bitrate 128k', /such as 128 for/],
  ['stats - -', /only once/],
  ['convert a.wav b.flac', /--output out.flac/],
  ['convert a.wav b.wav -o c.wav', /use --output-dir/],
  ['convert a.wav -o test', /is a folder/],
  ['convert a.wav -o --force', /--output is '--force'/],
  ['convert a.wav --output-dir=', /--output-dir is ''/],
  ['convert a.wav -d package.json', /not a folder/],
  ['convert - --format wav', /pass --output/],
  ['convert a.wav -o b.wav -d c', /cannot be used with/],
  ['convert a.wav -o b.wav --format flac', /make them agree/],
  ['convert a.wav -o b.wav --normalize 3', /--normalize is 3/],
  ['convert a.wav -o b.wav --normalize -1 --normalize-loudness -16', /cannot be used with/],
  ['convert a.wav -o b.wav --true-peak -1', /ceiling of --normalize-loudness/],
  ['convert a.wav -o b.flac --bitrate 128', /bitrate is an option of 'mp3'/],
  ['report a.wav -o b.pdf', /\.html, \.svg or \.png/],
])('%s is refused before any file is read', (args, message) => {
  expectFailure(() => parseArguments(args.split(' '), ''), 'ParameterError', message)
})

test('a * that the shell left alone stands for the visible files that match, in order', () => {
  const { path } = workspace()
  for (const name of ['b.wav', 'a.wav', 'a (1).wav', '.hidden.wav', 'awav', 'aba']) writeFileSync(path(name), '')
  mkdirSync(path('folder.wav'))
  const expectFiles = (pattern, names) =>
    expect(parseArguments(['info', path(pattern)], '').files).toEqual(names.map(path))
  expectFiles('*.wav', ['a (1).wav', 'a.wav', 'b.wav'])
  expectFiles('a*(*)*', ['a (1).wav'])
  expectFiles('.*', ['.hidden.wav'])
  for (const unmatched of ['*.flac', 'ab*ba', 'missing/*.wav']) expectFiles(unmatched, [unmatched])
  writeFileSync(path('*.wav'), '')
  expectFiles('*.wav', ['*.wav'])
})

test('a folder as input is told how to name its files', async () => {
  const { code, stderr } = await workspace().run('stats .')
  expect(code).toBe(1)
  expect(stderr).toContain('pass --recursive')
})
