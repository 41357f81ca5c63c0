import { dirname, relative, resolve, sep } from 'node:path'

/** From the top down. Files directly in src/ are the public faces. */
const LAYERS = [
  ['cli'],
  ['plot'],
  ['faces'],
  ['io'],
  ['fluent', 'generators'],
  ['operations', 'analysis'],
  ['core'],
  ['dsp'],
  ['kernels'],
  ['base'],
]

function folderOf(path) {
  const parts = relative(resolve('src'), path).split(sep)
  return parts.length === 1 ? 'faces' : parts[0]
}

const depthOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder))

/** Imports point down the layers. Two may point up: the fluent class as a type, and `import()` of the figures. */
export const layering = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const from = folderOf(context.filename)
    function check(node) {
      const specifier = node.source?.value
      if (typeof specifier !== 'string' || !/^(\.|#platform)/.test(specifier)) return
      const to = specifier === '#platform' ? 'io' : folderOf(resolve(dirname(context.filename), specifier))
      if (depthOf(to) >= depthOf(from)) return
      if (node.importKind === 'type' && to === 'fluent' && depthOf(from) <= depthOf('core')) return
      if (node.type === 'ImportExpression' && to === 'plot') return
      context.report({ node, message: `${from} may not import from ${to}: see docs/architecture.md.` })
    }
    return {
      Program(node) {
        if (depthOf(from) < 0) context.report({ node, message: `src/${from} is not one of the layers.` })
      },
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    }
  },
}
