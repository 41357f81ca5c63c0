import { spawn } from 'node:child_process'
import { dirname } from 'node:path'
import { createTemporaryFile, keepOnExit } from './node-temporary.js'
import type { Showing } from './types.js'

interface Notebook {
  broadcast(type: string, content: object): Promise<void>
}

const OPENERS: Readonly<Record<string, string>> = { darwin: 'open', win32: 'explorer.exe' }

function findNotebook(): Notebook | undefined {
  try {
    return (globalThis as { Deno?: { jupyter?: Notebook } }).Deno?.jupyter
  } catch {
    // Outside a Jupyter kernel, just reading `Deno.jupyter` throws.
    return undefined
  }
}

/** Whether stderr is a terminal and a graphical desktop is available. */
function isAtDesktop(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env
  const hasWindows = process.platform in OPENERS ? !SSH_CONNECTION : Boolean(DISPLAY || WAYLAND_DISPLAY)
  return hasWindows && process.stderr.isTTY
}

export async function show({ bundle, page }: Showing): Promise<void> {
  const notebook = findNotebook()
  if (notebook) return notebook.broadcast('display_data', { data: bundle, metadata: {}, transient: {} })
  const file = await createTemporaryFile('figure.html')
  await file.append(new TextEncoder().encode(page()))
  // A browser may get to the file only after this program has ended.
  keepOnExit(dirname(file.path))
  console.warn(`audio-samples: the figure is in ${file.path}`)
  if (!isAtDesktop()) return
  const opener = spawn(OPENERS[process.platform] ?? 'xdg-open', [file.path], { detached: true, stdio: 'ignore' })
  // Ignore a missing opener: the path has been printed.
  opener.on('error', () => {}).unref()
}
