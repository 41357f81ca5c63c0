import { platform } from '#platform'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { AudioError, fail } from '../../base/errors.js'
import { stopIfAborted } from '../../checks/abort.js'
import { toBytes } from '../../interchange/bytes.js'
import type { Signal } from '../../value/signal.js'
import type { ProgramExit, SpawnOptions } from '../platform/types.js'
import { encodeWav } from '../write.js'

interface Player {
  readonly command: string
  readonly args: readonly string[]
  readonly input?: SpawnOptions['input']
}

/** A constant script that reads the sound from standard input, so that no outside text can be injected into it. */
const WINDOWS_SCRIPT = [
  "$ErrorActionPreference = 'Stop'",
  '$sound = New-Object System.IO.MemoryStream',
  '[Console]::OpenStandardInput().CopyTo($sound)',
  '$sound.Position = 0',
  '(New-Object System.Media.SoundPlayer -ArgumentList $sound).PlaySync()',
].join('; ')

const hasOwnPlayer = (): boolean => platform.system === 'darwin' || platform.system === 'win32'

/** In order of preference. ffplay is not among them, since it reports success with no device. */
function playersOf(path: string, wav: Uint8Array): Player[] {
  const { system } = platform
  if (system === 'darwin') return [{ command: 'afplay', args: [path] }]
  if (system === 'win32') {
    return [
      { command: 'powershell.exe', args: ['-NoProfile', '-NonInteractive', '-Command', WINDOWS_SCRIPT], input: [wav] },
    ]
  }
  return [
    { command: 'pw-play', args: [path] },
    { command: 'paplay', args: [path] },
    { command: 'aplay', args: ['-q', path] },
    { command: 'sox', args: ['-q', path, '-d'] },
  ]
}

/** The players that take raw 16-bit samples on standard input, in order of preference. */
function pipePlayersOf({ sampleRate, channelCount }: Signal): Player[] {
  const [rate, channels] = [String(sampleRate), String(channelCount)]
  const sox = { command: 'sox', args: ['-q', '-t', 's16', '-L', '-r', rate, '-c', channels, '-', '-d'] }
  if (hasOwnPlayer()) return [sox]
  return [
    { command: 'pw-play', args: ['--raw', '--format=s16', `--rate=${rate}`, `--channels=${channels}`, '-'] },
    { command: 'paplay', args: ['--raw', '--format=s16le', `--rate=${rate}`, `--channels=${channels}`] },
    { command: 'aplay', args: ['-q', '-t', 'raw', '-f', 'S16_LE', '-r', rate, '-c', channels] },
    sox,
  ]
}

/** `undefined` if the player is not installed. */
async function runPlayer(
  { command, args, input }: Player,
  signal: AbortSignal | undefined,
): Promise<ProgramExit | undefined> {
  try {
    const program = await platform.spawn(command, args, { input, signal })
    for await (const unread of program.stdout) void unread
    return await program.exit
  } catch (error) {
    if (error instanceof AudioError && (error.cause as { code?: string } | undefined)?.code === 'ENOENT')
      return undefined
    throw error
  }
}

/** Returns the first player that worked. */
async function tryPlayers(players: readonly Player[], signal: AbortSignal | undefined): Promise<Player> {
  const failures: string[] = []
  for (const player of players) {
    const exit = await runPlayer(player, signal)
    stopIfAborted(signal)
    if (!exit) continue
    if (exit.code === 0) return player
    // The player was killed by a signal, so do not replay the sound with the next one.
    if (exit.code === null) fail('IoError', `${player.command} was stopped before the sound had ended`)
    const lastLine = exit.stderr.trim().split('\n').at(-1)?.trim()
    failures.push(`${player.command}: ${lastLine || `exit code ${exit.code}`}`)
  }
  const fix = 'or write() a file and play it elsewhere'
  if (failures.length > 0) {
    fail('IoError', `no player could use a sound device (${failures.join('; ')}); check that there is one, ${fix}`)
  }
  const names = players.map(({ command }) => command).join(', ')
  fail('UnsupportedError', `no player was found (looked for ${names}); put one on the PATH, ${fix}`)
}

export async function playOnSystem(audio: AudioSamples, signal: AbortSignal | undefined): Promise<void> {
  const wav = encodeWav(audio, { dtype: 'i16', onClip: 'ignore' })
  const file = await platform.createTemporaryFile('sound.wav')
  try {
    await file.append(wav)
    await tryPlayers(playersOf(file.path, wav), signal)
  } finally {
    await file.remove()
  }
}

/** Returns false, with no part taken, if the system has only a player that cannot read a pipe. */
export async function pipeToPlayer(
  format: Signal,
  parts: AsyncIterable<AudioSamples>,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  // The players are tried with no sound, since live input that a failing one had taken would be lost.
  const player = await tryPlayers(pipePlayersOf(format), signal).catch((error: unknown) => {
    if (hasOwnPlayer() && !signal?.aborted) return undefined
    throw error
  })
  if (!player) return false

  async function* input(): AsyncGenerator<Uint8Array> {
    for await (const part of parts) yield toBytes(part, { format: 's16le', onClip: 'ignore' })
  }

  await tryPlayers([{ ...player, input: input() }], signal)
  return true
}
