#!/usr/bin/env node
import { readFileSync } from 'node:fs'
import process from 'node:process'
import { runCommand } from './command.js'

// Both paths are relative to dist/cli.js.
const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as { version: string }
await runCommand(process.argv.slice(2), { version, thread: new URL('cli-thread.js', import.meta.url) })
