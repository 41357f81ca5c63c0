/** Calls `make` on first use, and gives the same result afterwards. */
export function once<A extends object>(make: () => A): () => A {
  let made: A | undefined
  return () => (made ??= make())
}
