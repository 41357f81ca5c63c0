/** The common names of the entries of a `LIST` chunk of type `INFO`. The first id of a name is the one written. */
export const INFO_NAMES: Readonly<Record<string, string>> = {
  INAM: 'title',
  IART: 'artist',
  IPRD: 'album',
  ICMT: 'comment',
  ICRD: 'date',
  IGNR: 'genre',
  ITRK: 'track',
  IPRT: 'track',
  ICOP: 'copyright',
  ISFT: 'software',
  IENG: 'engineer',
  IKEY: 'keywords',
  ISBJ: 'subject',
  ISRC: 'source',
  ILNG: 'language',
}
