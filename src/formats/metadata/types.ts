/**
 * Text tags. The common ones have these names in every format; any other keeps the name it has in the file. The values
 * of a repeated field are joined with `'; '`, and `metadata.extras` lets a write separate them again.
 *
 * @category Files
 * @api type
 */
export interface AudioTags {
  /** The name of the recording. */
  readonly title?: string
  /** Who performs or made it. */
  readonly artist?: string
  /** The collection that it is part of. */
  readonly album?: string
  /** The artist of the whole album. */
  readonly albumArtist?: string
  /** Who wrote the music. */
  readonly composer?: string
  /** Free text. */
  readonly comment?: string
  /** As the file has it, usually `'2024'` or `'2024-05-17'`. */
  readonly date?: string
  /** The kind of music or sound. */
  readonly genre?: string
  /** The number on the album, such as `'3'` or `'3/12'`. */
  readonly track?: string
  /** The number of the disc, such as `'1/2'`. */
  readonly disc?: string
  /** The copyright notice. */
  readonly copyright?: string
  /** The program that wrote the file. */
  readonly software?: string
  /** Any other tag. */
  readonly [name: string]: string | undefined
}

/**
 * A marked position or region.
 *
 * @category Files
 * @api type
 */
export interface CueMarker {
  /** Where it is, in frames from the start of the file. */
  readonly frame: number
  /** The length of a region, in frames. Default: a single position. */
  readonly length?: number
  /** Its name. Default: none. */
  readonly label?: string
  /** A longer comment. Default: none. */
  readonly note?: string
}

/**
 * A region that a sampler repeats.
 *
 * @category Files
 * @api type
 */
export interface SamplerLoop {
  /** The first frame. */
  readonly start: number
  /** The frame after the last. */
  readonly end: number
  /** The direction of play. Default: `'forward'`. */
  readonly type?: 'forward' | 'alternating' | 'backward'
  /** How often it plays. Default: 0, which is for ever. */
  readonly playCount?: number
}

/**
 * How a sampler should play the file.
 *
 * @category Files
 * @api type
 */
export interface SamplerSettings {
  /** The MIDI note of the recording, from 0 to 127. */
  readonly rootNote: number
  /** How far the recording is above that note, in cents, from 0 to below 100. Default: 0. */
  readonly cents?: number
  /** Default: none. */
  readonly loops?: readonly SamplerLoop[]
}

/**
 * The `bext` chunk of a Broadcast Wave file (EBU Tech 3285). A field that is empty in the file is left out.
 *
 * @category Files
 * @api type
 */
export interface BroadcastExtension {
  /** Up to 256 bytes. */
  readonly description?: string
  /** Who or what recorded it, up to 32 bytes. */
  readonly originator?: string
  /** The originator's own identifier, up to 32 bytes. */
  readonly originatorReference?: string
  /** `'yyyy-mm-dd'`. */
  readonly originationDate?: string
  /** `'hh:mm:ss'`. */
  readonly originationTime?: string
  /** The time of the first frame, in frames since midnight. Default: 0. */
  readonly timeReference?: number
  /** The SMPTE unique material identifier, as up to 128 hexadecimal digits. */
  readonly umid?: string
  /** Integrated loudness in LUFS, kept to two decimals like the four below. */
  readonly loudnessValue?: number
  /** In LU. */
  readonly loudnessRange?: number
  /** In dBTP. */
  readonly maxTruePeakLevel?: number
  /** In LUFS. */
  readonly maxMomentaryLoudness?: number
  /** In LUFS. */
  readonly maxShortTermLoudness?: number
  /** A line for each process that the audio has been through. */
  readonly codingHistory?: string
}

/**
 * A titled stretch of a podcast or an audiobook. Files store its times to the millisecond.
 *
 * @category Files
 * @api type
 */
export interface Chapter {
  /** In seconds from the start of the file. */
  readonly start: number
  /** In seconds, and not before `start`. */
  readonly end: number
  /** Empty if the file gives none. */
  readonly title: string
}

/**
 * Something that a file holds and that is carried without being understood, such as a picture or an unknown chunk.
 * Only `info` makes one. Its bytes survive `structuredClone`, but not JSON.
 *
 * @category Files
 * @api type
 */
export interface MetadataExtra {
  /** What it is, in words for people to read. */
  readonly name: string
  /** How many bytes are carried. */
  readonly byteLength: number
}

/**
 * What a file holds beside its samples. A part that the file lacks is left out. Positions are those of the file, so
 * you must adjust them after a trim or a change of rate.
 *
 * @category Files
 * @api type
 */
export interface AudioMetadata {
  /** Title, artist and so on. */
  readonly tags?: AudioTags
  /** Markers and regions. */
  readonly cues?: readonly CueMarker[]
  /** Root note and loops. */
  readonly sampler?: SamplerSettings
  /** Broadcast Wave fields. */
  readonly bext?: BroadcastExtension
  /** The iXML document of a field recorder, as text. */
  readonly ixml?: string
  /** Chapters, in the order of their starts. */
  readonly chapters?: readonly Chapter[]
  /** A bat or wildlife recorder's GUANO fields, under the file's own keys, such as `'Loc Position'`. */
  readonly guano?: Readonly<Record<string, string>>
  /** Pictures, unknown chunks and the like. They are written back to the same container, or named in a warning. */
  readonly extras?: readonly MetadataExtra[]
}
