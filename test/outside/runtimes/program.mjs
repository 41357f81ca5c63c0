// What Node, Deno and Bun run: the jobs, and the main job from file to file. Usage: program.mjs OUTPUT
import { write } from 'audio-samples'
import { readFileSync } from 'node:fs'
import process from 'node:process'
import { mainJob, runJobs } from './jobs.mjs'

const [wav, opus] = ['wav', 'opus'].map((format) => new Uint8Array(readFileSync(`public/take.${format}`)))
await write(process.argv[2], (await mainJob('public/take.wav')).clip, { dtype: 'i16' })
console.log(JSON.stringify(await runJobs({ wav, opus })))
