// Follows the audio stream of one link through its pages, whatever their flags and numbers claim.
import { counted } from '../../base/describe.js'
import type { Warn } from '../../checks/warnings.js'
import { asciiAt } from '../bytes/binary.js'
import { checkTrailingBytes } from '../codecs/damage.js'
import { PacketJoiner } from './packets.js'
import { CONTINUED, FIRST, LAST, pageLength, type FoundPage, type Skipped } from './pages.js'

const SIGNATURES = { vorbis: '\x01vorbis', opus: 'OpusHead', flac: '\x7fFLAC', speex: 'Speex   ' }
export type OggEncoding = keyof typeof SIGNATURES
/** A repeat is recognized among this many of the latest pages. */
const REMEMBERED_PAGES = 256

/** The packets that end on one page. */
export interface PacketGroup {
  readonly packets: readonly Uint8Array[]
  readonly granule: number
  readonly hasEndFlag: boolean
  /** `'pages'` if several pages are missing before this one and no damaged bytes stand in their place. */
  readonly loss: 'damage' | 'pages' | undefined
}

export interface PageQueue {
  /** The next page, which stays the next until it is dropped. */
  peek(): Promise<FoundPage | undefined>
  drop(): void
  /** What follows the file's last valid page, once that has been reached. */
  readonly trailing: Skipped | undefined
}

export interface LinkStart {
  readonly first: FoundPage
  readonly encoding: OggEncoding
  readonly position: number
  /** Those of all the streams in the link. */
  readonly serials: ReadonlySet<number>
}

export function encodingOf({ body }: FoundPage): OggEncoding | undefined {
  const head = asciiAt(body, 0, 8)
  return (Object.keys(SIGNATURES) as OggEncoding[]).find((name) => head.startsWith(SIGNATURES[name]))
}

/** Whether the page begins with the second header of a Vorbis or Opus stream. */
function beginsWithTags({ flags, body }: FoundPage): boolean {
  const head = asciiAt(body, 0, 8)
  return !(flags & CONTINUED) && (head === 'OpusTags' || head.startsWith('\x03vorbis'))
}

export class Link {
  readonly encoding: OggEncoding
  readonly serial: number
  /** The byte at which the link begins. */
  readonly position: number
  /** The first packet. */
  readonly identification: Uint8Array
  readonly #serials: ReadonlySet<number>
  readonly #pages: PageQueue
  readonly #warn: Warn
  readonly #joiner = new PacketJoiner()
  readonly #firstPackets: Uint8Array[]
  readonly #recentCrcs: number[] = []
  #sequence: number
  #hasEndFlag = false
  #loss: PacketGroup['loss']
  /** Whether the pages of this serial number now belong to a later link, whose first page is lost. */
  #isOvertaken = false
  #strayBytes = 0

  constructor({ first, encoding, position, serials }: LinkStart, pages: PageQueue, warn: Warn) {
    this.encoding = encoding
    this.serial = first.serial
    this.position = position
    this.#serials = serials
    this.#pages = pages
    this.#warn = warn
    this.#sequence = first.sequence
    this.#firstPackets = this.#joiner.add(first)
    this.identification = this.#firstPackets.shift() ?? first.body
  }

  /** The packets after the first, to the end of the link. Do not call it again after that. */
  async next(): Promise<PacketGroup | undefined> {
    if (this.#firstPackets.length > 0) {
      return { packets: this.#firstPackets.splice(0), granule: 0, hasEndFlag: false, loss: undefined }
    }
    let page: FoundPage | undefined
    while ((page = await this.#pages.peek()) && !this.#beginsLink(page)) {
      this.#pages.drop()
      const group = this.#isOwn(page) ? this.#take(page) : undefined
      if (group) return group
    }
    this.#reportEnd(page)
    return undefined
  }

  #beginsLink(page: FoundPage): boolean {
    if (!(page.flags & FIRST)) return false
    return page.serial !== this.serial || page.sequence !== this.#sequence + 1 || encodingOf(page) !== undefined
  }

  #isOwn(page: FoundPage): boolean {
    const isOwn = page.serial === this.serial
    this.#isOvertaken ||=
      isOwn && page.sequence <= this.#sequence && this.#recentCrcs.length > 1 && beginsWithTags(page)
    if (isOwn ? this.#isOvertaken : !this.#serials.has(page.serial)) this.#strayBytes += pageLength(page)
    return isOwn && !this.#isOvertaken
  }

  #take(page: FoundPage): PacketGroup | undefined {
    const step = (page.sequence - this.#sequence) | 0
    if (step <= 0 && this.#recentCrcs.includes(page.crc)) {
      if (page.body.length > 0) this.#warn('some Ogg pages are repeats; each was read once, and no audio was lost')
      return undefined
    }
    if (this.#hasEndFlag && page.body.length === 0) return undefined
    if (this.#recentCrcs.push(page.crc) > REMEMBERED_PAGES) this.#recentCrcs.shift()
    const isAfterLoss = step > 1 || (step < 1 && page.skippedBytes > 0)
    if (isAfterLoss) this.#loss ??= step > 2 && page.skippedBytes === 0 ? 'pages' : 'damage'
    else this.#reportOddities(page, step)
    this.#sequence = page.sequence
    this.#hasEndFlag = (page.flags & LAST) !== 0
    const packets = this.#joiner.add(page, isAfterLoss)
    const loss = this.#loss
    if (packets.length === 0 && !(loss && this.#hasEndFlag)) return undefined
    this.#loss = undefined
    return { packets, granule: page.granule, hasEndFlag: this.#hasEndFlag, loss }
  }

  #reportOddities({ skippedBytes, position }: FoundPage, step: number): void {
    if (this.#hasEndFlag)
      this.#warn('the Ogg stream goes on after a page that is marked as its last; all of it was read')
    if (step < 1) this.#warn('the numbers of the Ogg pages do not rise; the pages were read in the order of the file')
    if (skippedBytes > 0) {
      const skipped = counted(skippedBytes, 'byte')
      this.#warn(`skipped ${skipped} between Ogg pages before byte ${position}; no audio was lost`)
    }
  }

  /** `following` is the first page of the next link. */
  #reportEnd(following: FoundPage | undefined): void {
    const { skippedBytes = 0, skippedHead = '' } = following ?? this.#pages.trailing ?? {}
    const leftOut = (bytes: number): string => `${counted(bytes, 'byte')} of unknown duration`
    if (this.#strayBytes > 0) {
      const problem = 'some Ogg pages belong to a stream whose first page is lost'
      this.#warn(`${problem}; they were left out, ${leftOut(this.#strayBytes)}`)
    }
    if (!this.#hasEndFlag) {
      const problem = `the Ogg stream that begins at byte ${this.position} has no last page, so it may be truncated`
      const rest = skippedBytes > 0 ? `, and the rest was left out, ${leftOut(skippedBytes)}` : ''
      this.#warn(`${problem}; its whole pages were read${rest}`)
    } else checkTrailingBytes('Ogg', skippedBytes, skippedHead, this.#warn)
  }
}
