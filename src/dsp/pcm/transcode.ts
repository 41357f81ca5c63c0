// Interleaved bytes to planes and back. Each cache-sized block is unpacked, reordered and converted before the next.
import { DTYPES, precisionOf, type DType, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { forEachBlockOf } from '../../kernels/blocks.js'
import { withWorkspace, type Pointer, type Workspace } from '../../kernels/workspace.js'
import { framesPerBlock } from '../planes/interleave.js'
import { dtypeOfPcm, type PcmFormat } from './format.js'
import { createPacker, createUnpacker, type Repack } from './packing.js'

/** Frames `start` up to `start + count` of some planes. */
export interface PlaneRange {
  readonly planes: readonly Plane[]
  readonly dtype: DType
  readonly start: number
  readonly count: number
}

/** Told of each NaN or infinity, by its frame within the bytes. Unless it throws, the sample becomes silence. */
export type OnNonFinite = (value: number, frame: number, channel: number) => void

/** For bytes that begin at this frame and channel. */
export function nonFiniteHandler(rule: 'error' | 'zero', firstFrame: number, firstChannel = 0): OnNonFinite {
  return (value, frame, channel) => {
    if (rule === 'zero') return
    const place = `frame ${firstFrame + frame} of channel ${firstChannel + channel} is ${value}`
    fail('InvariantError', `${place}, and every sample must be finite; nonFinite: 'zero' makes such samples silent`)
  }
}

/** Converts between dtypes with the same kernels and precision as `convertPlanes`, so the bits are the same. */
function createConversion(
  workspace: Workspace,
  [from, to]: readonly [DType, DType],
  maxSamples: number,
  tally: { saturated: number },
): Repack {
  if (from === to) return (source) => source
  const precision = precisionOf(from, to)
  const kernels = workspace.kernels[precision]
  const decoded = workspace.allocate(precision, maxSamples)
  const encoded = workspace.allocate(to, maxSamples)
  return (source, count) => {
    const levels = from === precision ? source : decoded
    if (levels !== source) kernels.decode(DTYPES[from].code, source, levels, count)
    if (to === precision) return levels
    const clipped = kernels.encode(DTYPES[to].code, levels, encoded, count)
    if (clipped < 0)
      fail('InvariantError', `a sample is too large for ${to}; keep the dtype ${from}, or scale it down first`)
    tally.saturated += clipped
    return encoded
  }
}

/** Fills a range of planes from interleaved bytes, and returns how many samples were clipped at full scale. */
export function decodePcm(bytes: Uint8Array, format: PcmFormat, target: PlaneRange, onNonFinite: OnNonFinite): number {
  const { planes, dtype } = target
  const channelCount = planes.length
  const stored = dtypeOfPcm(format)
  const frameBytes = channelCount * format.width
  const width = DTYPES[stored].bytes
  const blockFrames = framesPerBlock(channelCount)
  const blockSamples = blockFrames * channelCount
  const tally = { saturated: 0 }
  withWorkspace(0, (workspace) => {
    const { kernels } = workspace
    const input = workspace.allocate('f64', blockSamples)
    const inputBytes = workspace.view('u8', input, blockFrames * frameBytes)
    const isInPlace = bytes.buffer === inputBytes.buffer
    const rows = workspace.allocate('f64', blockSamples)
    const unpack = createUnpacker(workspace, format, blockSamples)
    const convert = createConversion(workspace, [stored, dtype], blockSamples, tally)

    function zeroNonFinite(frames: Pointer, sampleCount: number, firstFrame: number): void {
      if (kernels[precisionOf(stored)].allFinite(frames, sampleCount)) return
      const samples = workspace.view(stored, frames, sampleCount)
      for (let i = 0; i < sampleCount; i++) {
        if (Number.isFinite(samples[i])) continue
        onNonFinite(samples[i], firstFrame + Math.floor(i / channelCount), i % channelCount)
        samples[i] = 0
      }
    }

    forEachBlockOf(blockFrames, target.count, (done, count) => {
      if (!isInPlace) inputBytes.set(bytes.subarray(done * frameBytes, (done + count) * frameBytes))
      const frames = unpack(isInPlace ? bytes.byteOffset + done * frameBytes : input, count * channelCount)
      if (format.kind === 'float') zeroNonFinite(frames, count * channelCount, done)
      const isFused = stored === 'i16' && channelCount === 2 && (dtype === 'i16' || dtype === 'f32') && count % 8 === 0
      if (isFused) kernels.splitStereo16(frames, rows, count, dtype === 'f32')
      else if (channelCount > 1) kernels.deinterleave(width, frames, rows, count * width, channelCount, count)
      const result = isFused ? rows : convert(channelCount > 1 ? rows : frames, count * channelCount)
      for (let channel = 0; channel < channelCount; channel++) {
        const row = workspace.view(dtype, result + channel * count * DTYPES[dtype].bytes, count)
        planes[channel].set(row, target.start + done)
      }
    })
  })
  return tally.saturated
}

/** Writes a range of planes as interleaved bytes, and returns how many samples were clipped at full scale. */
export function encodePcm(source: PlaneRange, format: PcmFormat, bytes: Uint8Array): number {
  const { planes, dtype } = source
  const channelCount = planes.length
  const stored = dtypeOfPcm(format)
  const frameBytes = channelCount * format.width
  const width = DTYPES[stored].bytes
  const blockFrames = framesPerBlock(channelCount)
  const blockSamples = blockFrames * channelCount
  const tally = { saturated: 0 }
  withWorkspace(0, (workspace) => {
    const rows = workspace.allocate(dtype, blockSamples)
    const rowSamples = workspace.view(dtype, rows, blockSamples)
    const frames = workspace.allocate(stored, blockSamples)
    const convert = createConversion(workspace, [dtype, stored], blockSamples, tally)
    const pack = createPacker(workspace, format, blockSamples)
    forEachBlockOf(blockFrames, source.count, (done, count) => {
      const start = source.start + done
      for (let channel = 0; channel < channelCount; channel++) {
        rowSamples.set(planes[channel].subarray(start, start + count), channel * count)
      }
      const converted = convert(rows, count * channelCount)
      if (channelCount > 1) workspace.kernels.interleave(width, frames, converted, count * width, channelCount, count)
      const packed = pack(channelCount > 1 ? frames : converted, count * channelCount)
      bytes.set(workspace.view('u8', packed, count * frameBytes), done * frameBytes)
    })
  })
  return tally.saturated
}
