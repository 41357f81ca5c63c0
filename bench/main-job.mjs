// The main job: ten minutes of 16-bit stereo are read, normalized, faded, resampled to 16 kHz and written in 16 bits.
import { join } from 'node:path'
import { write } from '../dist/index.js'
import { testSignal } from './measure.mjs'

const STEPS = '.normalize({ targetDb: -3 }).fadeIn(0.3).fadeOut(0.5).resample(16000)'

// sox does not flush its output either.
export const MAIN_JOB = {
  i16: `await lib.write('ours.wav', (await lib.read('long.wav'))${STEPS}, { flush: false })`,
  f32: `await lib.write('ours.wav', (await lib.read('long.wav', { dtype: 'f32' }))${STEPS}, { dtype: 'i16', flush: false })`,
  stream: `await (await lib.open('long.wav', { dtype: 'f32' }))${STEPS}.write('ours.wav', { dtype: 'i16', flush: false })`,
}

export const SOX_JOB = '-D long.wav peer.wav norm -3 fade t 0.3 -0 0.5 rate -h 16000'.split(' ')

export const writeTenMinutes = (folder) => write(join(folder, 'long.wav'), testSignal(60).convert('i16').repeat(10))
