/** The 80 genres of ID3v1 and the 112 that Winamp added, by number. */
const GENRES =
  'Blues,Classic Rock,Country,Dance,Disco,Funk,Grunge,Hip-Hop,Jazz,Metal,New Age,Oldies,Other,Pop,R&B,Rap,Reggae,' +
  'Rock,Techno,Industrial,Alternative,Ska,Death Metal,Pranks,Soundtrack,Euro-Techno,Ambient,Trip-Hop,Vocal,' +
  'Jazz+Funk,Fusion,Trance,Classical,Instrumental,Acid,House,Game,Sound Clip,Gospel,Noise,Alternative Rock,Bass,' +
  'Soul,Punk,Space,Meditative,Instrumental Pop,Instrumental Rock,Ethnic,Gothic,Darkwave,Techno-Industrial,' +
  'Electronic,Pop-Folk,Eurodance,Dream,Southern Rock,Comedy,Cult,Gangsta,Top 40,Christian Rap,Pop/Funk,Jungle,' +
  'Native American,Cabaret,New Wave,Psychedelic,Rave,Showtunes,Trailer,Lo-Fi,Tribal,Acid Punk,Acid Jazz,Polka,' +
  'Retro,Musical,Rock & Roll,Hard Rock,Folk,Folk-Rock,National Folk,Swing,Fast-Fusion,Bebop,Latin,Revival,Celtic,' +
  'Bluegrass,Avantgarde,Gothic Rock,Progressive Rock,Psychedelic Rock,Symphonic Rock,Slow Rock,Big Band,Chorus,' +
  'Easy Listening,Acoustic,Humour,Speech,Chanson,Opera,Chamber Music,Sonata,Symphony,Booty Bass,Primus,' +
  'Porn Groove,Satire,Slow Jam,Club,Tango,Samba,Folklore,Ballad,Power Ballad,Rhythmic Soul,Freestyle,Duet,' +
  'Punk Rock,Drum Solo,A Cappella,Euro-House,Dance Hall,Goa,Drum & Bass,Club-House,Hardcore,Terror,Indie,BritPop,' +
  'Afro-Punk,Polsk Punk,Beat,Christian Gangsta Rap,Heavy Metal,Black Metal,Crossover,Contemporary Christian,' +
  'Christian Rock,Merengue,Salsa,Thrash Metal,Anime,JPop,Synthpop,Abstract,Art Rock,Baroque,Bhangra,Big Beat,' +
  'Breakbeat,Chillout,Downtempo,Dub,EBM,Eclectic,Electro,Electroclash,Emo,Experimental,Garage,Global,IDM,Illbient,' +
  'Industro-Goth,Jam Band,Krautrock,Leftfield,Lounge,Math Rock,New Romantic,Nu-Breakz,Post-Punk,Post-Rock,' +
  'Psytrance,Shoegaze,Space Rock,Trop Rock,World Music,Neoclassical,Audiobook,Audio Theatre,Neue Deutsche Welle,' +
  'Podcast,Indie Rock,G-Funk,Dubstep,Garage Rock,Psybient'

const SPECIAL_GENRES: Readonly<Record<string, string>> = { RX: 'Remix', CR: 'Cover' }

let names: readonly string[] | undefined

export function genreOfCode(code: string): string | undefined {
  return /^(RX|CR)$/.test(code) ? SPECIAL_GENRES[code] : (names ??= GENRES.split(','))[Number(code)]
}

/** `['Rock']` for `'17'`, `'(17)'` or `'(17)Rock'`, and two names for `'(17)(8)'`. Any other text stays as it is. */
export function genreNames(text: string): string[] {
  if (/^(\d{1,3}|RX|CR)$/.test(text)) return [genreOfCode(text) ?? text]
  const [, references, refinement] = /^((?:\((?:\d{1,3}|RX|CR)\)){1,32})([^(].*)?$/.exec(text) ?? []
  if (references === undefined) return [text]
  const genres = references
    .slice(1, -1)
    .split(')(')
    .map((code) => genreOfCode(code) ?? `(${code})`)
  // The text after the last number is a finer name for it.
  return refinement ? [...genres.slice(0, -1), refinement] : genres
}
