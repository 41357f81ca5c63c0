// Renders audio and results as the output of a notebook cell. This file is loaded only when that happens.
import type { AnalysisResult } from '../results/result.js'
import { run } from '../base/boundary.js'
import { measure } from '../pipeline/on-values.js'
import { checkAudio } from '../value/value.js'
import { summarize } from '../value/identity.js'
import { waveform } from './audio-figures.js'
import { element, textElement } from './drawing/markup.js'
import { excerptMeter } from './meters/excerpt.js'
import { playerHtml } from './pages/player.js'
import { plot } from './plot.js'

/** The player is kept short because a notebook saves every output in its file. */
const PLAYER_SECONDS = 30

export function displayAudio(value: unknown): Record<string, string> {
  return run('display', () => {
    const audio = checkAudio(value)
    const summary = summarize(audio)
    const parts = [
      textElement('div', summary, { style: 'font-family:monospace;margin-bottom:4px' }),
      waveform(audio).toSvg(),
      playerHtml(measure(audio, (input) => excerptMeter(input, PLAYER_SECONDS))),
    ]
    return { 'text/plain': summary, 'text/html': element('div', { style: 'max-width:800px' }, parts) }
  })
}

export function displayResult(result: AnalysisResult): Record<string, string> {
  return run('display', () => {
    const summary = result.toString()
    return { 'text/plain': summary, 'image/svg+xml': plot(result, { title: summary }).toSvg() }
  })
}
