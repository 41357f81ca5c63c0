import { platform } from '#platform'
import { run, runAsync } from '../base/boundary.js'
import { markAsOwn } from '../base/copies.js'
import { describe } from '../base/describe.js'
import { AudioError, fail } from '../base/errors.js'
import { checkNumber, checkOptions, reject } from '../checks/arguments.js'
import { checkLocation } from '../io/reading/open-source.js'
import { openFileSink } from '../io/writing/sinks.js'
import { drawSheet, nameOf, type Picture, type Sheet } from './drawing/layout.js'
import { element, textElement } from './drawing/markup.js'
import { explorerHtml } from './pages/explorer.js'

function htmlPage(title: string, width: number, fragment: string): string {
  const head = [
    element('meta', { charset: 'utf-8' }),
    element('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    textElement('title', title),
    // Without an icon of its own, a served page makes the browser ask for one.
    element('link', { rel: 'icon', href: 'data:,' }),
  ]
  const style = `margin:24px auto;padding:0 12px;max-width:${width}px;background:#fff`
  return `<!doctype html>\n${element('html', { lang: 'en' }, [element('head', {}, head), element('body', { style }, fragment)])}\n`
}

/**
 * Options of {@link Figure.toPng}.
 *
 * @category Figures
 */
export interface PngOptions {
  /** Pixels of the PNG per pixel of the figure, from 0.25 to 8. Default 2, which is 300 dpi at a width of 135 mm. */
  readonly pixelRatio?: number
}

export interface FigureParts extends Sheet {
  /** Set if the HTML has more than the SVG, as a report's has. */
  readonly page?: {
    readonly sheet: Sheet
    readonly around: (figures: string) => string
  }
}

const PERMIT = Symbol('permit')
const MAX_PNG_PIXELS = 100e6

let readParts: (value: object) => FigureParts | undefined

/**
 * An immutable picture. It is drawn when first asked for, and holds on to its data. The SVG and the HTML need no other
 * file and no network, and the SVG has no script. As the last line of a notebook's cell, a figure shows itself.
 *
 * @example
 * ```ts
 * import { waveform } from 'audio-samples/plot'
 *
 * const figure = waveform(sine({ frequency: 5, duration: 1, sampleRate: 8000 }))
 * figure.toSvg().startsWith('<svg') // => true
 * await figure.save('tone.png')
 * ```
 * @category Figures
 */
export class Figure {
  readonly #parts: FigureParts
  #drawn: Picture | undefined
  #html: string | undefined

  /** @hidden */
  constructor(permit: typeof PERMIT, parts: FigureParts) {
    if (permit !== PERMIT) {
      const message = 'the constructor is private; figures come from calls such as waveform(audio)'
      throw new AudioError('ParameterError', message, { operation: 'new Figure' })
    }
    this.#parts = parts
    Object.freeze(this)
  }

  /** One `<svg>` element, fit for a file or for a page. Axes, lines and text are vectors, and a matrix is an image. */
  toSvg(): string {
    return run('toSvg', () => this.#picture().svg)
  }

  /** A whole HTML page. Its script zooms and pans the time axis, and shows the values under the pointer. */
  toHtml(): string {
    return run('toHtml', () => (this.#html ??= htmlPage(nameOf(this.#parts), this.#parts.width, this.#explorer())))
  }

  /**
   * The bytes of a PNG file. A browser draws it with its own fonts. Elsewhere the font is DejaVu Sans, which lacks
   * Chinese, Japanese and Korean.
   *
   * @throws `LimitError` past 100 million pixels. `UnsupportedError` in a browser's worker, which cannot draw SVG.
   */
  toPng(options?: PngOptions): Promise<Uint8Array<ArrayBuffer>> {
    return runAsync('toPng', () => this.#png(options))
  }

  /**
   * Writes an `.svg`, `.png` or `.html` file, by the extension. A failed write leaves the old file whole.
   *
   * @throws `ParameterError` for any other extension. `IoError` if the system refuses. `UnsupportedError` in a browser.
   */
  save(path: string | URL, options?: PngOptions): Promise<void> {
    return runAsync('save', async () => {
      const location = checkLocation('path', path)
      if (platform.system === 'web') {
        fail('UnsupportedError', 'a browser has no file paths; put what toSvg(), toHtml() or toPng() gives in a Blob')
      }
      const target = await platform.resolvePath(location)
      const bytes = await this.#bytesFor(/\.(\w+)$/.exec(target)?.[1].toLowerCase(), String(path), options)
      const sink = await openFileSink(target)
      try {
        await sink.write(bytes)
        await sink.commit()
      } catch (error) {
        await sink.discard()
        throw error
      }
    })
  }

  /**
   * Shows the figure: under the cell in a Deno notebook, and at the end of the body in a page. Elsewhere it writes a page
   * to the temporary folder, where it stays, prints the path, and opens it if the program runs in a desktop's terminal.
   *
   * @throws `IoError` if the page cannot be written. `UnsupportedError` in a browser's worker.
   */
  show(): Promise<void> {
    return runAsync('show', () =>
      platform.show({ bundle: this.#bundle(), fragment: this.#fragment(), page: () => this.toHtml() }),
    )
  }

  /** One line with the title, or with what the figure shows. */
  toString(): string {
    return run('toString', () => `Figure(${describe(nameOf(this.#parts))})`)
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'Figure'
  }

  /** @hidden */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString()
  }

  /** @hidden */
  [Symbol.for('Jupyter.display')](): Record<string, string> {
    return run('display', () => this.#bundle())
  }

  #picture(): Picture {
    return (this.#drawn ??= drawSheet(this.#parts))
  }

  /** HTML with no script, for a page or a notebook that is not ours. */
  #fragment(): string {
    const { page } = this.#parts
    return page ? page.around(drawSheet(page.sheet).svg) : this.#picture().svg
  }

  #explorer(): string {
    const { page } = this.#parts
    if (!page) return explorerHtml(this.#parts, this.#picture())
    return page.around(explorerHtml(page.sheet, drawSheet(page.sheet)))
  }

  #bundle(): Record<string, string> {
    return { 'text/plain': this.toString(), [this.#parts.page ? 'text/html' : 'image/svg+xml']: this.#fragment() }
  }

  #png(options: PngOptions | undefined): Promise<Uint8Array<ArrayBuffer>> {
    const { pixelRatio = 2 } = checkOptions(options, ['pixelRatio'])
    checkNumber('pixelRatio', pixelRatio, { min: 0.25, max: 8 })
    const picture = this.#picture()
    const [width, height] = [picture.width, picture.height].map((length) => Math.round(length * pixelRatio))
    if (width * height > MAX_PNG_PIXELS) {
      const fix = 'lower pixelRatio'
      fail('LimitError', `the PNG would have ${width} × ${height} pixels, and the limit is 100 million; ${fix}`)
    }
    return platform.renderSvg(picture.svg, width, height)
  }

  async #bytesFor(extension: string | undefined, path: string, options: PngOptions | undefined): Promise<Uint8Array> {
    if (extension === 'png') return this.#png(options)
    if (!['svg', 'html', 'htm'].includes(extension ?? '')) reject('path', path, 'a name ending in .svg, .png or .html')
    const { pixelRatio } = checkOptions(options, ['pixelRatio'])
    if (pixelRatio !== undefined) reject('pixelRatio', pixelRatio, 'left out unless the file is a PNG')
    return new TextEncoder().encode(extension === 'svg' ? this.toSvg() : this.toHtml())
  }

  static {
    markAsOwn(this)
    readParts = (value) => (#parts in value ? value.#parts : undefined)
  }
}

export function createFigure(parts: FigureParts): Figure {
  return new Figure(PERMIT, parts)
}

export function partsOf(figure: unknown, name: string): FigureParts {
  const parts = typeof figure === 'object' && figure !== null ? readParts(figure) : undefined
  return parts ?? reject(name, figure, 'a figure, such as waveform() or plot() gives')
}
