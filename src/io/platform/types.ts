// What the library needs from a runtime. Failures are AudioErrors: an IoError has the system's error as its `cause`.

export interface OpenFile {
  /** `undefined` for a pipe or a device, which can only be read in order. */
  readonly size: number | undefined
  /** Reads into `target` and returns the byte count, 0 at the end. A null `position` continues from the last read. */
  read(target: Uint8Array, position: number | null): Promise<number>
  /** A synchronous `read`. Returns `undefined` if the disk is slow or the event loop needs to run. */
  readNow(target: Uint8Array, position: number): number | undefined
  close(): Promise<void>
}

export interface AtomicFileOptions {
  /** Ends the waits that a named pipe can cause. */
  readonly signal?: AbortSignal | undefined
  /** Whether the data is on the disk before it replaces an old file. Default: true. */
  readonly flush?: boolean | undefined
}

/** A file that appears at its path only on `commit`. */
export interface AtomicFile {
  write(bytes: Uint8Array, position: number): Promise<void>
  /** If this fails, the file has been discarded. */
  commit(): Promise<void>
  /** Never fails, and may be called twice. */
  discard(): Promise<void>
}

/** An empty file in a private folder. Removed when the process exits, if not before. */
export interface TemporaryFile {
  readonly path: string
  append(bytes: Uint8Array): Promise<void>
  /** Never fails, and may be called twice. */
  remove(): Promise<void>
}

export interface SpawnOptions {
  /** Standard input. Default: none. */
  readonly input?: AsyncIterable<Uint8Array> | Iterable<Uint8Array>
  /** Kills the program. */
  readonly signal?: AbortSignal
}

export interface ProgramExit {
  /** null if a signal ended it. */
  readonly code: number | null
  /** The last 16 KiB of standard error. */
  readonly stderr: string
}

export interface RunningProgram {
  /** Read it to its end or call `kill`: a program stalls on a full pipe. */
  readonly stdout: AsyncIterable<Uint8Array>
  /** Rejects only if `input` threw. */
  readonly exit: Promise<ProgramExit>
  kill(): void
}

/** One figure, in the form that each place needs. */
export interface Showing {
  /** For a notebook: content by media type. */
  readonly bundle: Readonly<Record<string, string>>
  /** For a page: HTML to add to it. */
  readonly fragment: string
  /** For anywhere else: a whole HTML page. */
  readonly page: () => string
}

export interface Platform {
  /** Node's `process.platform`, or `'web'`, where files and programs are an UnsupportedError. */
  readonly system: string
  /** The absolute path for a path or a `file:` URL. */
  resolvePath(location: string | URL): Promise<string>
  /** The signal ends the waits that a named pipe can cause, here and in later reads. */
  openFile(path: string, signal?: AbortSignal): Promise<OpenFile>
  createAtomicFile(path: string, options?: AtomicFileOptions): Promise<AtomicFile>
  /** `name` is a plain file name, such as `'clip.wav'`. */
  createTemporaryFile(name: string): Promise<TemporaryFile>
  /** Starts a program with no shell. A missing one is an IoError whose `cause.code` is `'ENOENT'`. */
  spawn(command: string, args: readonly string[], options?: SpawnOptions): Promise<RunningProgram>
  /** Renders a PNG of `width` × `height` pixels, which must match the SVG's aspect ratio. */
  renderSvg(svg: string, width: number, height: number): Promise<Uint8Array<ArrayBuffer>>
  show(showing: Showing): Promise<void>
}
