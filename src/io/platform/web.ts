import { fail } from '../../base/errors.js'
import type { Platform } from './types.js'

function lacking(what: string, mend: string): () => Promise<never> {
  return () => new Promise(() => fail('UnsupportedError', `this runtime has no ${what}; ${mend}`))
}

const FILES_MEND = 'read from a File, a Blob, a Response or bytes, and make bytes with encode()'

export const platform: Platform = {
  system: 'web',
  resolvePath: lacking('file paths', FILES_MEND),
  openFile: lacking('file paths', FILES_MEND),
  createAtomicFile: lacking('file paths', FILES_MEND),
  createTemporaryFile: lacking('temporary files', 'use Node, Deno or Bun'),
  spawn: lacking('way to run programs', 'use Node, Deno or Bun'),
  renderSvg: async (svg, width, height) => (await import('./web-figures.js')).renderSvg(svg, width, height),
  show: async (showing) => (await import('./web-figures.js')).show(showing),
}
