// Follows one audio stream through an Ogg file. A chained file is several links, each with streams of its own.
import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { asciiAt } from '../bytes/binary.js'
import type { ByteSource } from '../bytes/source.js'
import type { Warn } from '../warnings.js'
import { FFMPEG_FIX } from '../codecs/packages.js'
import { PacketJoiner } from './packets.js'
import { FIRST, LAST, readPages, type FoundPage } from './pages.js'

const SIGNATURES = { vorbis: '\x01vorbis', opus: 'OpusHead', flac: '\x7fFLAC', speex: 'Speex   ' }
export type OggEncoding = keyof typeof SIGNATURES

/** The packets that end on one page. */
export interface PacketGroup {
  readonly packets: readonly Uint8Array[]
  readonly granule: number
  readonly isLast: boolean
  readonly isAfterLoss: boolean
}

export interface Link {
  readonly encoding: OggEncoding
  readonly serial: number
  /** The byte at which the link begins. */
  readonly position: number
  /** The first packet. */
  readonly identification: Uint8Array
  /** The packets after it, to the end of the link. */
  next(): Promise<PacketGroup | undefined>
}

function encodingOf({ body }: FoundPage): OggEncoding | undefined {
  const head = asciiAt(body, 0, 8)
  return (Object.keys(SIGNATURES) as OggEncoding[]).find((name) => head.startsWith(SIGNATURES[name]))
}

export class Demuxer {
  readonly #pages: AsyncGenerator<FoundPage, void>
  readonly #warn: Warn
  #page: FoundPage | undefined
  #hasLink = false

  constructor(source: ByteSource, start: number, warn: Warn) {
    this.#pages = readPages(source, start)
    this.#warn = warn
  }

  async firstLink(): Promise<Link> {
    await this.#advance()
    if (!this.#page || !(this.#page.flags & FIRST)) {
      const fix = 'get another copy'
      fail('FormatError', `the Ogg file's first page is missing or damaged, and nothing decodes without it; ${fix}`)
    }
    if (this.#page.skippedBytes > 0)
      this.#warn(`skipped ${counted(this.#page.skippedBytes, 'byte')} before the first Ogg page`)
    const link = await this.nextLink()
    return link ?? fail('UnsupportedError', `the Ogg file holds no Vorbis, Opus or FLAC stream; ${FFMPEG_FIX}`)
  }

  /** Call this only after the previous link has returned its last packets. */
  async nextLink(): Promise<Link | undefined> {
    const position = this.#page?.position ?? 0
    let link: Link | undefined
    const serials = new Set<number>()
    for (let page = this.#page; page && page.flags & FIRST; page = await this.#advance()) {
      serials.add(page.serial)
      const encoding = encodingOf(page)
      if (encoding && link) this.#warn('the Ogg file holds several audio streams side by side; the first was read')
      else if (encoding) link = this.#follow(page, encoding, position, serials)
    }
    if (!link && this.#hasLink && serials.size > 0) {
      this.#warn(`the Ogg stream that begins at byte ${position} holds no known audio; the file was read up to there`)
    }
    this.#hasLink = true
    return link
  }

  async #advance(): Promise<FoundPage | undefined> {
    return (this.#page = (await this.#pages.next()).value ?? undefined)
  }

  #follow(first: FoundPage, encoding: OggEncoding, position: number, serials: ReadonlySet<number>): Link {
    const joiner = new PacketJoiner()
    const { serial } = first
    const [identification = first.body, ...others] = joiner.add(first)
    let { sequence } = first
    let hasEnded = false
    let isAfterLoss = false
    const next = async (): Promise<PacketGroup | undefined> => {
      if (others.length > 0) return { packets: others.splice(0), granule: 0, isLast: false, isAfterLoss }
      for (let page = this.#page; page && !(page.flags & FIRST); page = this.#page) {
        await this.#advance()
        if (page.serial !== serial) {
          if (!serials.has(page.serial))
            this.#warn('some Ogg pages belong to a stream whose first page is lost; they were left out')
          continue
        }
        const step = (page.sequence - sequence) | 0
        if (hasEnded || step === 0) {
          if (page.body.length > 0)
            this.#warn('some Ogg pages are repeats or follow the end of their stream; they were left out')
          continue
        }
        if (step === 1 && page.skippedBytes > 0) {
          this.#warn(
            `skipped ${counted(page.skippedBytes, 'byte')} between Ogg pages before byte ${page.position}; no audio was lost`,
          )
        }
        sequence = page.sequence
        hasEnded = (page.flags & LAST) !== 0
        isAfterLoss ||= step !== 1
        const group = { packets: joiner.add(page, step !== 1), granule: page.granule, isLast: hasEnded, isAfterLoss }
        if (group.packets.length === 0 && !hasEnded) continue
        isAfterLoss = false
        return group
      }
      if (!hasEnded) this.#warn('the Ogg stream has no last page, so it may be truncated; its whole pages were read')
      return undefined
    }
    return { encoding, serial, position, identification, next }
  }
}
