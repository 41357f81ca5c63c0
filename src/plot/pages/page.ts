import { element, textElement } from '../drawing/markup.js'

export function htmlPage(title: string, fragment: string): string {
  const head = [
    element('meta', { charset: 'utf-8' }),
    element('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    textElement('title', title),
    // Without an icon of its own, a served page makes the browser ask for one.
    element('link', { rel: 'icon', href: 'data:,' }),
  ]
  const style = 'margin:24px auto;padding:0 12px;max-width:fit-content;background:#fff'
  return `<!doctype html>\n${element('html', { lang: 'en' }, [element('head', {}, head), element('body', { style }, fragment)])}\n`
}
