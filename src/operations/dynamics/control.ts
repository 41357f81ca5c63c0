// Builds the operation that checked settings describe.
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { fail } from '../../base/errors.js'
import { storableCeiling } from '../../dsp/dynamics/ceilings.js'
import { compressorGain, expanderGain, limiterGain } from '../../dsp/dynamics/controls.js'
import { wallAt } from '../../dsp/dynamics/curve.js'
import { createGainProcessor, type GainControl } from '../../dsp/dynamics/processor.js'
import {
  atLeast,
  inSeries,
  peakLevel,
  reductionBy,
  rmsLevel,
  type Key,
  type Tracer,
} from '../../dsp/dynamics/tracers.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { lengthOf, sliceBlock, type Block } from '../../kernels/pending.js'
import type { Operation, Stage, StageContext } from '../../pipeline/operation.js'
import { blockByBlock } from '../../pipeline/stages.js'
import { checkMatching } from '../../value/matching.js'
import type { Signal } from '../../value/signal.js'
import { blockOf } from '../../value/value.js'
import type { DynamicsSettings } from './settings.js'

const ownKey = ({ dtype }: Signal): Key => ({ dtype, planesFor: (pushed) => pushed })

/** Gives each push the next frames of the side chain. */
function sidechainKey(sidechain: AudioSamples): Key {
  let position = 0
  return {
    dtype: sidechain.dtype,
    planesFor(pushed): Block {
      const start = position
      position += pushed[0].length
      return sliceBlock(blockOf(sidechain), start, position)
    },
  }
}

/** `frameCount` is the number of frames seen so far, which is the audio's full length if `isWhole`. */
export function checkSidechainLength({ sidechain }: DynamicsSettings, frameCount: number, isWhole: boolean): void {
  if (!sidechain || frameCount === sidechain.frameCount || (frameCount < sidechain.frameCount && !isWhole)) return
  const [has, wanted] = isWhole ? [frameCount, frameCount] : [`at least ${frameCount}`, "the audio's frame count"]
  const fix = `call fitFrames(${wanted}) on it`
  fail('MismatchError', `sidechain has ${sidechain.frameCount} frames and the audio has ${has}; ${fix}`)
}

function detectedLevel(input: Signal, { sidechain, rmsWindow }: DynamicsSettings): Tracer {
  if (sidechain) checkMatching(input, sidechain, ['sampleRate'], 'sidechain')
  const key = sidechain ? sidechainKey(sidechain) : ownKey(input)
  if (rmsWindow === undefined) return peakLevel(key)
  return rmsLevel(key, (sidechain ?? input).channelCount, Math.max(1, Math.round(rmsWindow * input.sampleRate)))
}

export function controlFor(input: Signal, settings: DynamicsSettings): GainControl {
  const { curve, makeupDb, ceilingDb, seconds } = settings
  const { sampleRate } = input
  const timing = {
    attack: seconds.attack * sampleRate,
    release: seconds.release * sampleRate,
    hold: Math.round(seconds.hold * sampleRate),
    lookahead: Math.round(seconds.lookahead * sampleRate),
  }
  const control = { latency: timing.lookahead, makeup: amplitudeOfDb(makeupDb) }
  const level = detectedLevel(input, settings)
  if (curve.side === 'below') return { ...control, gain: expanderGain(level, curve, timing) }
  const reduction = inSeries(level, reductionBy(curve))
  if (ceilingDb === undefined) return { ...control, gain: compressorGain(reduction, timing) }

  // A curve that can let the audio's own peaks past the ceiling gets a hard limit behind it.
  const wall = wallAt(ceilingDb - makeupDb)
  const hearsPeaks = !settings.sidechain && settings.rmsWindow === undefined
  const isEnough = hearsPeaks && curve.slope === 1 && curve.thresholdDb <= wall.thresholdDb
  const guarded = isEnough
    ? reduction
    : inSeries(reduction, atLeast(inSeries(peakLevel(ownKey(input)), reductionBy(wall))))
  return { ...control, gain: limiterGain(guarded, timing), ceiling: storableCeiling(ceilingDb, input.dtype) }
}

export function controllingGain(input: Signal, settings: DynamicsSettings): Operation {
  function start({ allocate, inherit }: StageContext): Stage {
    if (settings.sidechain) inherit(settings.sidechain)
    const processor = createGainProcessor(input.dtype, input.channelCount, controlFor(input, settings), allocate)
    let frameCount = 0
    return blockByBlock({
      push(pushed, last) {
        frameCount += lengthOf(pushed)
        checkSidechainLength(settings, frameCount, last)
        return processor.push(pushed, last)
      },
    })
  }
  return { output: input, latency: controlFor(input, settings).latency / input.sampleRate, start }
}
