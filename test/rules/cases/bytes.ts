export const cases = {
  toBytes: { args: () => [{ format: 's24be', order: 'planar', onClip: 'error' }] },
}
