export const cases = {
  toChannelCount: { args: () => [1], changes: ['layout'] },
  toStereo: { channels: 1, changes: ['layout'] },
}
