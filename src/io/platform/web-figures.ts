import { fail } from '../../base/errors.js'
import type { Showing } from './types.js'

function needPage(what: string): void {
  if (typeof document !== 'undefined') return
  fail('UnsupportedError', `there is no page here to ${what}; send what toSvg() gives to the main thread`)
}

export async function renderSvg(svg: string, width: number, height: number): Promise<Uint8Array<ArrayBuffer>> {
  needPage('draw on')
  const image = new Image()
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`
  await image.decode().catch((cause: unknown) => {
    fail('UnsupportedError', "the page would not load the SVG; allow 'img-src data:' in its security policy", cause)
  })
  const canvas = new OffscreenCanvas(width, height)
  canvas.getContext('2d')?.drawImage(image, 0, 0, width, height)
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer())
}

export function show({ fragment }: Showing): void {
  needPage('show it on')
  const holder = document.createElement('div')
  holder.innerHTML = fragment
  ;(document.body ?? document.documentElement).append(holder)
}
