// Finds the ```ts blocks of the README, the docs and the doc comments, and makes them runnable.
import { readFileSync } from 'node:fs'
import ts from 'typescript'
import { listFiles } from '../../scripts/files.mjs'

export function findExamples() {
  const paths = [...listFiles('docs', /\.md$/), 'README.md', ...listFiles('src', /(?<!\.generated)\.ts$/)]
  return paths.flatMap((path) => {
    const inComment = path.endsWith('.ts')
    const raw = readFileSync(path, 'utf8')
    const text = inComment ? raw.replace(/^ *\* ?/gm, '') : raw
    return [...text.matchAll(/^```ts( no-run)?\n(.*?)^```/gms)].map((match) => ({
      name: `${path}:${text.slice(0, match.index).split('\n').length}`,
      code: match[2],
      runs: match[1] === undefined,
      inComment,
    }))
  })
}

/** Examples in doc comments may leave out imports of the main entry, and of `/fp` as `A`. */
export function withImports({ code, inComment }, exported) {
  if (!inComment) return `${code}\nexport {}`
  const declares = (name) => new RegExp(`(const|let|function|import)( \\* as| [{[][^}\\]]*)? ?\\b${name}\\b`).test(code)
  const names = exported.filter((name) => new RegExp(`\\b${name}\\b`).test(code) && !declares(name))
  return `import { ${names} } from 'audio-samples'; ${declares('A') ? '' : "import * as A from 'audio-samples/fp';"} ${code}`
}

/** Turns `value // => expected` and `value // ≈ expected` into calls of `__claim`, and imports into `__require`. */
export function toScript(code) {
  const source = ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true)
  const edits = []
  const visit = (node) => {
    const claim = ts.isExpressionStatement(node) && /^ *\/\/ (=>|≈) (.*)/.exec(code.slice(node.end))
    if (!claim) return node.forEachChild(visit)
    const decimals = Math.max(0, ...[...claim[2].matchAll(/\.(\d+)/g)].map((digits) => digits[1].length))
    const slack = claim[1] === '≈' ? 0.5 * 10 ** -decimals : 0
    edits.unshift([node.getStart(), node.end, `;__claim(${node.expression.getText()}, ${claim[2]}, ${slack});`])
  }
  visit(source)
  const stated = code.match(/\/\/ (=>|≈) /g)?.length ?? 0
  if (stated !== edits.length) throw new Error('a claim must follow an expression statement, on its last line')
  const claimed = edits.reduce((text, [start, end, edit]) => text.slice(0, start) + edit + text.slice(end), code)
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 }
  return ts.transpileModule(claimed, { compilerOptions }).outputText.replaceAll(/\brequire\(/g, 'await __require(')
}
