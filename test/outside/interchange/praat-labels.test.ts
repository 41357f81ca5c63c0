import { formatLabels, parseLabels } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../../support/audio.js'

const FORMS = ['text file', 'short text file', 'chronological text file']

/** Runs a script that ends with one TextGrid selected, and reads that as Praat saves it in each form. */
function savedByPraat(folder, script) {
  const saves = FORMS.map((form, i) => `Save as ${form}: "${i}.TextGrid"`)
  writeFileSync(join(folder, 'script.praat'), [script, ...saves, ''].join('\n'))
  execFileSync('praat', ['--run', '--no-pref-files', join(folder, 'script.praat')])
  return FORMS.map((_, i) => parseLabels(readFileSync(join(folder, `${i}.TextGrid`))))
}

const inOrder = (labels) => labels.toSorted((a, b) => a.start - b.start)

test('we read what Praat makes, which is UTF-16 once it holds IPA', () => {
  const script = [
    'Create TextGrid: 0, 3, "words tones", "tones"',
    'Insert boundary: 1, 0.5',
    'Insert boundary: 1, 1.25',
    'Set interval text: 1, 2, "ʃ ""x""" + tab$ + "y" + newline$ + "z"',
    'Insert point: 2, 2.125, "H*"',
  ]
  for (const labels of savedByPraat(temporaryFolder(), script.join('\n'))) {
    expect(labels).toEqual([
      { start: 0.5, end: 1.25, label: 'ʃ "x"\ty\nz', tier: 'words' },
      { start: 2.125, end: 2.125, label: 'H*', tier: 'tones' },
    ])
  }
})

test('Praat reads ours, with overlaps, points and all the digits', () => {
  const labels = [
    { start: 1e-7, end: 1 / 3, label: 'ʃ "x"\ty\nz', tier: 'a' },
    { start: 0.25, end: 2, label: 'overlaps', tier: 'a' },
    { start: 0.75, end: 0.75, label: 'point', tier: 'a' },
    { start: 1, end: 1.5, label: '語', tier: 'b' },
  ]
  const folder = temporaryFolder()
  writeFileSync(join(folder, 'ours.TextGrid'), formatLabels(labels, { format: 'textgrid', duration: 5 }))
  for (const back of savedByPraat(folder, 'Read from file: "ours.TextGrid"')) expect(inOrder(back)).toEqual(labels)
})
