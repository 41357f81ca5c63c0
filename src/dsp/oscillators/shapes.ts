import type { BlockSetup } from '../../kernels/driver.js'

/** The waves with corners. Like a sine, each rises through zero at phase 0. */
export type CorneredShape = 'square' | 'sawtooth' | 'triangle'

/** The textbook wave at each phase, within ±1. Those with corners alias. */
export function idealWave(shape: 'sine' | CorneredShape, phases: BlockSetup): BlockSetup {
  return (io) => {
    const writePhases = phases(io)
    const shapePhases = io.workspace.kernels[`${shape}OfPhases`]
    return (levels, count, start, channel) => {
      writePhases(levels, count, start, channel)
      shapePhases(levels, count)
    }
  }
}
