/** What librosa, SciPy and soundfile call our options, in lower case and without underscores. */
const FOREIGN_KEYS: ReadonlyMap<string, string> = new Map([
  ['sr', 'sampleRate'],
  ['fs', 'sampleRate'],
  ['rate', 'sampleRate'],
  ['nfft', 'fftSize'],
  ['hoplength', 'hop'],
  ['hopsize', 'hop'],
  ['winlength', 'windowSize'],
  ['nmels', 'bands'],
  ['nmfcc', 'coefficients'],
  ['nperseg', 'segmentSize'],
  ['noverlap', 'overlap'],
  ['rollpercent', 'fraction'],
  ['btype', 'type'],
  ['ftype', 'family'],
])

/** The one of `keys` that an unknown key was probably meant to be. */
export function likelyKey(unknown: string, keys: readonly string[]): string | undefined {
  const plain = unknown.toLowerCase().replaceAll('_', '')
  return keys.find((key) => key.toLowerCase() === plain || key === FOREIGN_KEYS.get(plain))
}
