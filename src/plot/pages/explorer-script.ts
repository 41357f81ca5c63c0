// The script of a figure's page. It is text, and not a function turned into text, because a user's bundler may rewrite
// a function so that it needs helpers that the page lacks. test/outside/figures-explorer.test.ts runs it.
import { DRAWING_SCRIPT } from './script/drawing.js'
import { INPUT_SCRIPT } from './script/input.js'
import { READOUT_SCRIPT } from './script/readout.js'

const SETUP = `
const root = document.currentScript.parentElement
const holder = root.querySelector('.picture')
const output = root.querySelector('output')
const player = document.querySelector('audio')
const facts = JSON.parse(root.querySelector('script').textContent)
const details = root.querySelector('.details').content.children
const wide = holder.firstElementChild
const narrow = root.querySelector('.narrow').content.firstElementChild
const times = facts.find((fact) => fact.times)?.times
// The part of the time axis that is in view, in shares of the whole.
const view = { start: 0, span: 1 }
const clamp = (value, low, high) => Math.min(high, Math.max(low, value))
const timeAt = (share) => times[0] + share * (times[1] - times[0])
const shareOf = (time) => (time - times[0]) / (times[1] - times[0])
`

/** A block, so that nothing reaches the page's own names. */
export const EXPLORER_SCRIPT = `{${[SETUP, DRAWING_SCRIPT, READOUT_SCRIPT, INPUT_SCRIPT].join('')}}`
  .replace(/^\s*\/\/.*\n/gm, '')
  .replace(/^ +/gm, '')
