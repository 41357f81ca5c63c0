// Lets `npm start` and `npm test` work on a fresh clone. It may import nothing but Node's own modules.
import { execSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
const missing = Object.keys({ ...dependencies, ...devDependencies }).some((name) => !existsSync(`node_modules/${name}`))
if (missing) execSync('npm ci --ignore-scripts --include=dev', { stdio: 'inherit' })
