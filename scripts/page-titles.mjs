// A typedoc plugin: each page of the manual is listed under its heading, and not under its file's name.
import { Converter } from 'typedoc'

export function load(app) {
  app.converter.on(Converter.EVENT_CREATE_DOCUMENT, (_, page) => {
    const heading = /^# (.+)/.exec(page.content.map(({ text }) => text).join(''))?.[1]
    const folder = page.name.includes('/') ? 'Guides/' : ''
    if (heading) page.name = folder + heading.replaceAll('`', '')
  })
}
