// Which ID3 frame holds which tag, and how the frames of older versions become those of version 2.4.
import { keyOf } from '../tags.js'

export const TAG_NAMES: Readonly<Record<string, string>> = {
  TIT2: 'title',
  TPE1: 'artist',
  TALB: 'album',
  TPE2: 'albumArtist',
  TCOM: 'composer',
  COMM: 'comment',
  TDRC: 'date',
  TCON: 'genre',
  TRCK: 'track',
  TPOS: 'disc',
  TCOP: 'copyright',
  TSSE: 'software',
  TBPM: 'bpm',
  TSRC: 'isrc',
  TPUB: 'publisher',
  TLAN: 'language',
  USLT: 'lyrics',
}

// prettier-ignore
export const OLDER_IDS: Readonly<Record<string, string>> = {
  TT2: 'TIT2', TP1: 'TPE1', TAL: 'TALB', TP2: 'TPE2', TCM: 'TCOM', COM: 'COMM', TYE: 'TDRC', TCO: 'TCON', TRK: 'TRCK',
  TPA: 'TPOS', TCR: 'TCOP', TSS: 'TSSE', TBP: 'TBPM', TRC: 'TSRC', TPB: 'TPUB', TLA: 'TLAN', ULT: 'USLT', TXX: 'TXXX',
  TYER: 'TDRC', IPLS: 'TIPL', IPL: 'TIPL', UFI: 'UFID', GEO: 'GEOB', CNT: 'PCNT', POP: 'POPM', MCI: 'MCDI', ETC: 'ETCO',
  SLT: 'SYLT', STC: 'SYTC', REV: 'RVRB', WAF: 'WOAF', WAR: 'WOAR', WAS: 'WOAS', WCM: 'WCOM', WCP: 'WCOP', WPB: 'WPUB',
  WXX: 'WXXX',
}

/** Older text frames whose tags have the id as their name, and the frames that they are written as. */
// prettier-ignore
const SUCCESSORS: Readonly<Record<string, string>> = {
  TORY: 'TDOR', TOR: 'TDOR', TT1: 'TIT1', TT3: 'TIT3', TP3: 'TPE3', TP4: 'TPE4', TXT: 'TEXT', TEN: 'TENC', TKE: 'TKEY',
  TLE: 'TLEN', TMT: 'TMED', TFT: 'TFLT', TDY: 'TDLY', TOA: 'TOPE', TOF: 'TOFN', TOL: 'TOLY', TOT: 'TOAL', TCP: 'TCMP',
  TST: 'TSOT', TSA: 'TSOA', TSP: 'TSOP', TS2: 'TSO2', TSC: 'TSOC',
}

/** The other text frames of version 2.4, and those that iTunes added. */
const OTHER_TEXT_IDS = /^T(DEN|DRL|DTG|IPL|MCL|MOO|OWN|PRO|RSN|RSO|SST|CAT|DES|GID|KWD)$/

/** Frames that version 2.4 removed and that have no successor with the same content. */
export const REMOVED_IDS = /^(EQUA|RVAD|TDAT|TIME|TRDA|TSIZ)$/

export function hasLanguage(id: string): boolean {
  return id === 'COMM' || id === 'USLT'
}

/** The version 2.4 frame that a tag is written as. */
export function frameIdOf(name: string): string {
  if (Object.hasOwn(SUCCESSORS, name)) return SUCCESSORS[name]
  return keyOf(TAG_NAMES, name) ?? (OTHER_TEXT_IDS.test(name) || keyOf(SUCCESSORS, name) ? name : 'TXXX')
}
