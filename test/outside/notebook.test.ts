import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/audio.js'
import { outsideTools } from './tools.js'

const TOUR = 'examples/tour.ipynb'
const SIGNS = { picture: /<svg .*<text/s, player: /<audio [^>]*src="data:audio\/wav;base64,UklGR/ }
const cells = JSON.parse(readFileSync(TOUR, 'utf8')).cells.filter((cell) => cell.cell_type === 'code')

function shownBy(outputs) {
  const markup = outputs.flatMap(({ data = {} }) => [data['text/html'], data['image/svg+xml']]).join('')
  return Object.keys(SIGNS).filter((kind) => SIGNS[kind].test(markup))
}

test('the tour is kept without outputs, which would hold megabytes of sound', () => {
  expect(cells.flatMap((cell) => cell.outputs)).toEqual([])
})

test('the tour runs on the Deno kernel, and each cell shows what its tags promise', async () => {
  const home = temporaryFolder()
  // Deno installs its kernel by HOME and XDG_DATA_HOME, whatever JUPYTER_DATA_DIR says.
  const places = {
    HOME: home,
    XDG_DATA_HOME: home,
    JUPYTER_DATA_DIR: join(home, 'jupyter'),
    DENO_DIR: join(home, 'deno'),
  }
  const env = { ...process.env, ...places, DENO_NO_UPDATE_CHECK: '1' }
  const options = { env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e8 }
  execFileSync((await outsideTools()).deno, ['jupyter', '--install'], options)
  const outputs = JSON.parse(execFileSync('/usr/bin/python3', ['test/outside/run-notebook.py', TOUR], options))

  // A display method that throws only writes to stderr.
  expect(outputs.flat().filter((output) => output.output_type === 'error' || output.name === 'stderr')).toEqual([])
  const promised = cells.map((cell) => cell.metadata.tags ?? [])
  expect(outputs.map(shownBy)).toEqual(promised)
  expect(new Set(promised.flat())).toEqual(new Set(Object.keys(SIGNS)))
})
