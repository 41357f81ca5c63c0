// How values and results show in a notebook. The figures lie in a higher layer, so the package's entry supplies them.

/** Text by MIME type, as Jupyter takes it. */
export type Display = Record<string, string>

interface Displays {
  displayAudio(audio: unknown): Display
  displayResult(result: unknown): Display
}

let load: () => Promise<Displays>

export function registerDisplays(loader: () => Promise<Displays>): void {
  load = loader
}

export const loadDisplays = (): Promise<Displays> => load()
