import { posix } from 'node:path'
import { writeText } from '../files.mjs'

/** Collects the imports of one generated file while its body is being written. */
export class ModuleWriter {
  #imports = new Map()

  /** `declared` names the type that this file itself declares. */
  constructor(path, declared) {
    this.path = path
    this.declared = declared
  }

  specifier(from) {
    if (!from.startsWith('src/')) return from
    const relative = posix.relative(posix.dirname(this.path), from)
    return relative.startsWith('.') ? relative : `./${relative}`
  }

  use(name, from, alias = name) {
    this.#imports.set(
      alias,
      `import { ${name === alias ? name : `${name} as ${alias}`} } from '${this.specifier(from)}'`,
    )
    return alias
  }

  useType(name, from) {
    if (name !== this.declared) this.#imports.set(name, `import type { ${name} } from '${this.specifier(from)}'`)
    return name
  }

  /** Imports the definition and every type in its signature, and returns the name to call it by. */
  useDefinition(definition) {
    this.useSignature(definition)
    return this.use(definition.local, definition.from, `${definition.local}_${definition.kind}`)
  }

  useSignature({ scope, typeParameters, parameters, resultUses }) {
    const used = [...typeParameters, ...parameters].flatMap(({ uses }) => [...uses]).concat([...resultUses])
    for (const name of used) if (scope.has(name) && /^[A-Z]/.test(name)) this.useType(name, scope.get(name))
  }

  save(blocks) {
    const header = '// Written by scripts/api from the declarations tagged @api. Edit those.'
    writeText(this.path, [header, ...this.#imports.values(), '', blocks.join('\n\n'), ''].join('\n'))
  }
}
