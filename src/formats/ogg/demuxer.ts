// Finds the audio streams of an Ogg file. A chained file is several links, each with streams of its own.
import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import type { Warn } from '../../checks/warnings.js'
import type { ByteSource } from '../bytes/source.js'
import { FFMPEG_FIX } from '../codecs/packages.js'
import type { DecodeContext } from '../format.js'
import { encodingOf, Link, type PageQueue } from './link.js'
import { FIRST, pageLength, readPages, type FoundPage, type Skipped } from './pages.js'

/** Reads a page only when it is asked for, so that a live stream is never waited on for more. */
function queueOf(pages: AsyncGenerator<FoundPage, Skipped>): PageQueue {
  let next: FoundPage | undefined
  const queue = {
    trailing: undefined as Skipped | undefined,
    async peek() {
      if (next) return next
      const result = await pages.next()
      if (!result.done) next = result.value
      else queue.trailing ??= result.value
      return next
    },
    drop: () => void (next = undefined),
  }
  return queue
}

export class Demuxer {
  readonly #pages: PageQueue
  readonly #warn: Warn

  constructor(source: ByteSource, context: DecodeContext) {
    this.#pages = queueOf(readPages(source, context))
    this.#warn = context.warn
  }

  async firstLink(): Promise<Link> {
    const page = await this.#pages.peek()
    if (!page || !(page.flags & FIRST)) {
      const fix = 'get another copy'
      fail('FormatError', `the Ogg file's first page is missing or damaged, and nothing decodes without it; ${fix}`)
    }
    if (page.skippedBytes > 0) this.#warn(`skipped ${counted(page.skippedBytes, 'byte')} before the first Ogg page`)
    const link = await this.#openLink()
    return link ?? fail('UnsupportedError', `the Ogg file holds no Vorbis, Opus or FLAC stream; ${FFMPEG_FIX}`)
  }

  /** Call this only after the previous link has returned its last packets. */
  async nextLink(): Promise<Link | undefined> {
    for (let first = await this.#pages.peek(); first; first = await this.#pages.peek()) {
      const link = await this.#openLink()
      if (link) return link
      let end = first.position + pageLength(first)
      for (let page = await this.#pages.peek(); page && !(page.flags & FIRST); page = await this.#pages.peek()) {
        end = page.position + pageLength(page)
        this.#pages.drop()
      }
      const leftOut = `its ${counted(end - first.position, 'byte')} were left out`
      this.#warn(`the Ogg stream that begins at byte ${first.position} holds no known audio; ${leftOut}`)
    }
    return undefined
  }

  /** Goes through the first pages of a link's streams, and follows the first that is audio. */
  async #openLink(): Promise<Link | undefined> {
    let link: Link | undefined
    let position: number | undefined
    const serials = new Set<number>()
    for (let page = await this.#pages.peek(); page && page.flags & FIRST; page = await this.#pages.peek()) {
      this.#pages.drop()
      position ??= page.position
      serials.add(page.serial)
      const encoding = encodingOf(page)
      if (!encoding || page.serial === link?.serial) continue
      if (link) this.#warn('the Ogg file holds several audio streams side by side; the first was read')
      else link = new Link({ first: page, encoding, position, serials }, this.#pages, this.#warn)
    }
    return link
  }
}
