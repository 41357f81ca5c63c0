export const cases = {
  fft: { args: () => [{ channel: 1 }] },
}
