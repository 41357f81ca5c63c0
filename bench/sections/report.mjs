// Needs about 0.7 GB of free disk.
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { createWriter, whiteNoise } from '../../dist/index.js'
import { figure, table } from '../measure.mjs'
import { execute } from '../processes.mjs'

const COMMAND = fileURLToPath(new URL('../../dist/cli.js', import.meta.url))
const PRINT_USAGE = `data:text/javascript,process.on('exit', () => console.log(JSON.stringify(process.resourceUsage())))`

export async function run({ folder, wanted }) {
  const row = table("The command's report of 16-bit 48 kHz mono", {
    Minutes: 7,
    'CPU seconds': 11,
    'Peak resident MB': 16,
    'Page, MB': 8,
  })
  const minute = whiteNoise({ duration: 60, sampleRate: 48_000, dtype: 'i16', seed: 1 })
  for (const minutes of [10, 120].filter((length) => wanted(`report of ${length} minutes`))) {
    const writer = await createWriter(join(folder, 'long.wav'), { sampleRate: 48_000, channels: 1, dtype: 'i16' })
    for (let i = 0; i < minutes; i++) await writer.append(minute)
    await writer.close()
    const args = ['--import', PRINT_USAGE, COMMAND, 'report', 'long.wav', '--force']
    const usage = JSON.parse(execute(process.execPath, args, { cwd: folder }).trim().split('\n').at(-1))
    row(
      minutes,
      figure((usage.userCPUTime + usage.systemCPUTime) / 1e6),
      ((usage.maxRSS * 1024) / 1e6).toFixed(0),
      figure(statSync(join(folder, 'long.html')).size / 1e6),
    )
  }
}
