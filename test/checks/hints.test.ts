import { encodeWav, open, write } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { expect, test } from 'vitest'
import { expectFailure, expectRejection, randomAudio } from '../support/audio.js'

const audio = randomAudio({ frames: 8000 })

test.each([
  ["librosa's name for an option", () => audio.mfcc({ n_mfcc: 13 }), /'n_mfcc'; use 'coefficients'$/],
  ['an option in another case', () => audio.melSpectrogram({ fmin: 20 }), /'fmin'; use 'fMin'$/],
  ['decibels as a level', () => audio.normalize({ target: -1 }), /targetDb: -1/],
  ['decibels as the options', () => audio.normalize(-1), /targetDb/],
  ['frames as seconds', () => audio.trim(1000, 2000), /slice\(\) frames/],
])('the error for %s says what was meant', (_, mistake, fix) => void expectFailure(mistake, 'ParameterError', fix))

test('the error for something near to audio says how to get there', async () => {
  await expectRejection(write('out.wav', await open(encodeWav(audio))), 'ParameterError', /collect\(\)/)
  await expectRejection(write(audio, 'out.wav'), 'ParameterError', /write\(path, audio\)/)
  expect(A.toMono()(A.read('take.wav')).left.message).toMatch(/flatMapEither/)
})
