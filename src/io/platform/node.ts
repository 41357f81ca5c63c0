// Also serves Deno and Bun. Node's modules load on first use, which keeps them out of start-up time.
import type { Platform } from './types.js'

let loadedFiles: Promise<typeof import('./node-files.js')> | undefined
const files = (): NonNullable<typeof loadedFiles> => (loadedFiles ??= import('./node-files.js'))

export const platform: Platform = {
  system: process.platform,
  resolvePath: async (location) => (await files()).resolvePath(location),
  openFile: async (path, signal) => (await files()).openFile(path, signal),
  createAtomicFile: async (path, options) => (await files()).createAtomicFile(path, options),
  createTemporaryFile: async (name) => (await files()).createTemporaryFile(name),
  spawn: async (command, args, options) => (await import('./node-programs.js')).spawn(command, args, options),
  renderSvg: async (svg, width) => (await import('./node-png.js')).renderSvg(svg, width),
  show: async (showing) => (await import('./node-show.js')).show(showing),
}
