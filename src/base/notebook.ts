// How audio and results show in a notebook. base/ may not import plot/, so the package's entry registers a loader.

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
