import { decodeWav, open, play, sine } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { expectRejection, temporaryFolder } from '../../support/audio.js'

const tone = sine({ frequency: 440, amplitude: 0.5, duration: 0.1, sampleRate: 8000, dtype: 'i16' })

/** Makes these shell scripts the only programs on the PATH. They run with the old PATH, in their own folder. */
function install(players) {
  const folder = temporaryFolder()
  for (const [name, script] of Object.entries(players)) {
    writeFileSync(join(folder, name), `#!/bin/sh\nPATH='${process.env.PATH}'\ncd '${folder}'\n${script}\n`, {
      mode: 0o755,
    })
  }
  vi.stubEnv('PATH', folder)
  onTestFinished(() => void vi.unstubAllEnvs())
  return folder
}

describe.runIf(process.platform === 'linux')('with stand-ins for the players', () => {
  test('the first that works gets the audio, and the temporary file goes', async () => {
    const folder = install({
      'pw-play': 'exit 1',
      paplay: 'cp "$1" heard.wav; printf %s "$1" > path',
      aplay: 'touch twice',
    })
    await play(tone)
    expect(decodeWav(readFileSync(join(folder, 'heard.wav'))).equals(tone)).toBe(true)
    expect(existsSync(readFileSync(join(folder, 'path'), 'utf8'))).toBe(false)
    expect(readdirSync(folder)).not.toContain('twice')
  })

  test('live input reaches the first that works as it comes, and none of it is lost to one that fails', async () => {
    const folder = install({ 'pw-play': 'cat > lost; exit 1', paplay: 'echo "$@" > args; cat > heard' })
    const heard = () => readFileSync(join(folder, 'heard'))
    async function* live() {
      yield tone
      await vi.waitFor(() => expect(heard()).toHaveLength(2 * tone.frameCount), { timeout: 30_000 })
      yield tone.reverse()
    }
    await play(await open(live()))
    expect(heard().equals(tone.concat(tone.reverse()).toBytes())).toBe(true)
    expect(readFileSync(join(folder, 'args'), 'utf8')).toBe('--raw --format=s16le --rate=8000 --channels=1\n')
  })

  test('a stream that fails while it plays gives its own error', async () => {
    install({ aplay: 'cat > heard' })
    await expectRejection(
      play(await open([tone, tone].values()).then((s) => s.trim(0, 9))),
      'ParameterError',
      /past the end/,
    )
  })

  test('with none, the error names those looked for, in both styles', async () => {
    install({})
    await expectRejection(play(tone), 'UnsupportedError', /^play: no player.*aplay/)
    expect((await A.play()(tone)()).left._tag).toBe('UnsupportedError')
  })

  test('when all fail, the error holds what each said', async () => {
    install({ paplay: 'echo Connection refused >&2; exit 1', aplay: 'exit 3' })
    await expectRejection(play(tone), 'IoError', /paplay: Connection refused; aplay: exit code 3/)
  })

  test('an abort stops the player and starts no other', async () => {
    const folder = install({ paplay: 'touch started; exec sleep 600', aplay: 'touch twice' })
    const controller = new AbortController()
    const playing = expectRejection(play(tone, { signal: controller.signal }), 'IoError', /aborted/)
    await vi.waitFor(() => expect(readdirSync(folder)).toContain('started'), { timeout: 30_000 })
    controller.abort('enough')
    expect((await playing).cause).toBe('enough')
    expect(readdirSync(folder)).not.toContain('twice')
  })

  test('levels beyond full scale are cut with one warning', async () => {
    install({ aplay: '' })
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    await play(tone.convert('f32').scale(4))
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/beyond ±1.*normalize/)]])
  })
})

test('bad arguments, and a signal that is already aborted, fail before any player starts', async () => {
  await expectRejection(play([0]), 'ParameterError', /AudioSamples/)
  await expectRejection(play(tone, { loop: true }), 'ParameterError', /unknown key 'loop'/)
  await expectRejection(play(tone, { signal: true }), 'ParameterError', /AbortSignal/)
  await expectRejection(play(tone, { signal: AbortSignal.abort() }), 'IoError', /aborted/)
})
