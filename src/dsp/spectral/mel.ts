// Mel bands, and the cosine transform that turns their levels into cepstral coefficients.
import type { Precision } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { cos, sin } from '../../kernels/math.js'
import { hzOfMel, melOfHz, type MelScale } from './scales.js'
import { cachedBank, type Bank, type BankRow } from './bank.js'

export interface MelDesign {
  readonly sampleRate: number
  readonly fftSize: number
  readonly bands: number
  readonly fMin: number
  readonly fMax: number
  readonly scale: MelScale
  readonly norm: 'slaney' | 'none'
  readonly emptyBands: 'error' | 'zero'
}

/** With empty bands allowed, the FFT no longer limits how many there are. */
const MAX_BANDS_WITH_EMPTY = 4096

/** Band `i` rises from edge `i` to edge `i + 1` and falls to edge `i + 2`. In Hz. */
export function melEdges({ bands, fMin, fMax, scale }: MelDesign): (index: number) => number {
  const [low, high] = [melOfHz(fMin, scale), melOfHz(fMax, scale)]
  const step = (high - low) / (bands + 1)
  return (index) => hzOfMel(low + index * step, scale)
}

export function melRows(design: MelDesign): BankRow[] {
  const { sampleRate, fftSize, bands, norm } = design
  const edgeAt = melEdges(design)
  const binHz = sampleRate / fftSize
  const rows = []
  for (let band = 0; band < bands; band++) {
    const [low, center, high] = [edgeAt(band), edgeAt(band + 1), edgeAt(band + 2)]
    const [start, last] = [Math.floor(low / binHz) + 1, Math.min(Math.floor(fftSize / 2), Math.ceil(high / binHz) - 1)]
    const height = norm === 'slaney' ? 2 / (high - low) : 1
    const weights = Float64Array.from({ length: Math.max(0, last - start + 1) }, (_, i) => {
      const hz = (start + i) * binHz
      return height * Math.max(0, Math.min((hz - low) / (center - low), (high - hz) / (high - center)))
    })
    const isEmpty = !weights.some((weight) => weight > 0)
    if (isEmpty && design.emptyBands === 'zero' && bands > MAX_BANDS_WITH_EMPTY) {
      fail('LimitError', `${bands} mel bands is past the limit of 4,096 where some are empty; use fewer bands`)
    }
    if (isEmpty && design.emptyBands === 'error') {
      const where = `mel band ${band} of ${bands} (${low.toFixed(1)} to ${high.toFixed(1)} Hz)`
      const why = `an fftSize of ${fftSize} at ${sampleRate} Hz puts the bins ${binHz.toFixed(1)} Hz apart`
      const fix = "use a larger fftSize, fewer bands or a wider range, or allow it with emptyBands: 'zero'"
      fail('ParameterError', `${where} holds no FFT bin, as ${why}; ${fix}`)
    }
    rows.push(isEmpty ? { start: 0, weights: [] } : { start, weights })
  }
  return rows
}

/** Everything that the rows depend on. */
export function melName({ sampleRate, fftSize, bands, fMin, fMax, scale, norm, emptyBands }: MelDesign): string {
  return `mel ${sampleRate} ${fftSize} ${bands} ${fMin} ${fMax} ${scale} ${norm} ${emptyBands}`
}

export function melBank(design: MelDesign, precision: Precision): Bank {
  return cachedBank(melName(design), precision, () => melRows(design))
}

/** The first rows of the orthonormal DCT-II, with a sinusoidal lifter unless that is 0. */
export function cepstrumBank(bands: number, coefficients: number, lifter: number, precision: Precision): Bank {
  const rowOf = (_: unknown, order: number): BankRow => {
    const lift = lifter > 0 ? 1 + (lifter / 2) * sin((Math.PI * (order + 1)) / lifter) : 1
    const gain = lift * Math.sqrt((order === 0 ? 1 : 2) / bands)
    const weightOf = (_: unknown, band: number): number => gain * cos((Math.PI * order * (band + 0.5)) / bands)
    return { start: 0, weights: Float64Array.from({ length: bands }, weightOf) }
  }
  return cachedBank(`cepstrum ${bands} ${coefficients} ${lifter}`, precision, () =>
    Array.from({ length: coefficients }, rowOf),
  )
}
