import { fail } from '../../base/errors.js'
import type { Platform } from './types.js'

function lacking(what: string, fix: string): () => Promise<never> {
  return () => new Promise(() => fail('UnsupportedError', `this runtime has no ${what}; ${fix}`))
}

const FILES_FIX = 'read from a File, a Blob, a Response or bytes, and make bytes with encode()'

export const platform: Platform = {
  system: 'web',
  resolvePath: lacking('file paths', FILES_FIX),
  openFile: lacking('file paths', FILES_FIX),
  createAtomicFile: lacking('file paths', FILES_FIX),
  createTemporaryFile: lacking('temporary files', 'use Node, Deno or Bun'),
  spawn: lacking('way to run programs', 'use Node, Deno or Bun'),
  renderSvg: async (svg, width, height) => (await import('./web-figures.js')).renderSvg(svg, width, height),
  show: async (showing) => (await import('./web-figures.js')).show(showing),
}
