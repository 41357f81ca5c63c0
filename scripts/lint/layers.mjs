import { relative, resolve, sep } from 'node:path'
import { onImports } from './imports.mjs'

/** From the top down. `entries` stands for the files directly in src/. */
const LAYERS = [
  ['cli'],
  ['batch'],
  ['entries'],
  ['plot'],
  ['api'],
  ['io'],
  ['formats'],
  ['operations', 'analysis', 'generators'],
  ['results'],
  ['interchange'],
  ['pipeline'],
  ['value', 'checks'],
  ['dsp'],
  ['kernels'],
  ['base'],
]

function folderOf(path) {
  const parts = relative(resolve('src'), path).split(sep)
  return parts.length === 1 ? 'entries' : parts[0]
}

const depthOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder))

/** Imports point down the layers, or stay within one. */
export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const from = folderOf(context.filename)
    return {
      Program(node) {
        if (depthOf(from) < 0) context.report({ node, message: `src/${from} is not one of the layers.` })
      },
      ...onImports(context, (node, target) => {
        const to = folderOf(target)
        if (depthOf(to) >= depthOf(from)) return
        context.report({ node, message: `${from} may not import from ${to}: see docs/architecture.md.` })
      }),
    }
  },
}
