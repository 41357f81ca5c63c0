import { checkBoolean, checkNumber, checkOptions, checkString, reject } from '../../checks/arguments.js'
import { PITCH_CLASSES } from '../../dsp/spectral/scales.js'
import { roundHalfEven } from '../../dsp/spectral/numeric.js'

/**
 * Options of {@link midiToNote}.
 *
 * @category Units
 * @api type
 */
export interface NoteNameOptions {
  /** Adds the distance from the note in whole cents, as in `'A4+12'`. Default: `false`. */
  readonly cents?: boolean
  /** Writes `♯` for `#`, as librosa does by default. Default: `false`. */
  readonly unicode?: boolean
}

const NOTE = /^([a-gA-G])([#♯𝄪b♭𝄫♮]*)(-?\d{1,4})([+-]\d{1,4}(?:\.\d+)?)?$/u
const ACCIDENTALS: Readonly<Record<string, number>> = { '#': 1, '♯': 1, '𝄪': 2, b: -1, '♭': -1, '𝄫': -2, '♮': 0 }
/** Far past hearing either way, and within the octaves that a name can have. */
const FARTHEST_MIDI = 100_000

/**
 * The name of the note nearest to a MIDI number, spelled with sharps. 60 is `'C4'`, and halves go to the even number.
 *
 * @throws `ParameterError` if `midi` is NaN or beyond ±100,000.
 * @example
 * ```ts
 * midiToNote(61) // => 'C#4'
 * midiToNote(hzToMidi(435), { cents: true }) // => 'A4-20'
 * ```
 * @category Units
 * @api function
 */
export function midiToNote(midi: number, options?: NoteNameOptions): string {
  const note = roundHalfEven(checkNumber('midi', midi, { min: -FARTHEST_MIDI, max: FARTHEST_MIDI }))
  const { cents = false, unicode = false } = checkOptions(options, ['cents', 'unicode'])
  const octave = Math.floor(note / 12)
  const name = `${PITCH_CLASSES[note - 12 * octave].replace('#', checkBoolean('unicode', unicode) ? '♯' : '#')}${octave - 1}`
  const distance = roundHalfEven(100 * (midi - note))
  return checkBoolean('cents', cents) ? `${name}${distance < 0 ? '' : '+'}${distance}` : name
}

/**
 * The MIDI number of a note, the inverse of {@link midiToNote}. A name is a letter, any accidentals (`#`, `b`, `♯`, `♭`,
 * `𝄪`, `𝄫`, `♮`), an octave, and maybe signed cents, which make the result fractional.
 *
 * @throws `ParameterError` if the text is not such a name.
 * @example
 * ```ts
 * noteToMidi('Bb3') // => 58
 * noteToMidi('A4+25') // => 69.25
 * ```
 * @category Units
 * @api function
 */
export function noteToMidi(note: string): number {
  const [, letter, accidentals, octave, cents = '0'] =
    NOTE.exec(checkString('note', note)) ??
    reject('note', note, "a letter, any accidentals and an octave, such as 'A4', 'F#3' or 'Bb2+15'")
  const natural = PITCH_CLASSES.findIndex((name) => name === letter.toUpperCase())
  const shift = [...accidentals].reduce((sum, sign) => sum + ACCIDENTALS[sign], 0)
  return 12 * (Number(octave) + 1) + natural + shift + Number(cents) / 100
}
