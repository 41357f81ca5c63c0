import { initWasm, Resvg } from '@resvg/resvg-wasm'
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { fail } from '../../base/errors.js'

const RENDERER = '@resvg/resvg-wasm/index_bg.wasm'
/** DejaVu's condensed style is about as wide as the Helvetica that figures are laid out for. */
const FONTS = ['DejaVuSansCondensed', 'DejaVuSansCondensed-Bold'].map((name) => `#fonts/${name}.ttf`)
const FAMILY = 'DejaVu Sans'

let loadedFonts: Promise<Uint8Array[]> | undefined

async function readPackageFile(name: string): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await readFile(createRequire(import.meta.url).resolve(name)))
  } catch (cause) {
    return fail(
      'IoError',
      `cannot read '${name}'; keep audio-samples out of a server's bundle and installed in node_modules, or use toSvg()`,
      cause,
    )
  }
}

async function load(): Promise<Uint8Array[]> {
  const [renderer, ...fonts] = await Promise.all([RENDERER, ...FONTS].map(readPackageFile))
  await initWasm(renderer).catch((error: Error) => {
    // The host application may already have initialized resvg.
    if (!/already initialized/i.test(error.message)) throw error
  })
  return fonts
}

export async function renderSvg(svg: string, width: number): Promise<Uint8Array<ArrayBuffer>> {
  const fontBuffers = await (loadedFonts ??= load()).catch((error: unknown) => {
    loadedFonts = undefined
    throw error
  })
  // Without a font, resvg silently omits all text.
  const font = { fontBuffers, defaultFontFamily: FAMILY, sansSerifFamily: FAMILY }
  const renderer = new Resvg(svg, { font, fitTo: { mode: 'width', value: width } })
  try {
    const image = renderer.render()
    const png = new Uint8Array(image.asPng())
    image.free()
    return png
  } finally {
    renderer.free()
  }
}
