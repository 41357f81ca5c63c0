"""Writes the clips that score.mjs scores. Each names the fold whose weights never heard it, if it needs one.

Usage: held_out.py RECORDINGS SHARE WORK
"""
import json
import sys
from pathlib import Path

import numpy as np

from sources import FOLDS, HOP, RATE, fitting_folds, scoring_voices

rng = np.random.default_rng(2)


def in_noise(levels, labels, noise, snr_db):
    """With a second of noise on each side. The ratio is that of the speech while it lasts."""
    levels = levels[: len(labels) * HOP]
    level = levels[np.repeat(labels, HOP)].std()
    levels = np.pad(levels, RATE)
    noise = np.resize(noise, len(levels))
    return levels + noise * level / (noise.std() + 1e-9) * 10 ** (-snr_db / 20), np.pad(labels, 100)


def clips(folds, voices):
    for fold, sources in enumerate(folds):
        yield from (('meetings', fold, *meeting) for meeting in sources['meetings'])
        for name in ('noises', 'samples'):
            yield from ((name, fold, levels, np.zeros(len(levels) // HOP)) for levels in sources[name])
    white = rng.standard_normal(60 * RATE)
    for name, utterances in voices.items():
        for i, utterance in enumerate(utterances):
            yield (name, None, *in_noise(*utterance, white, 50))
            yield (f'{name}, white noise at 0 dB', None, *in_noise(*utterance, white, 0))
            for fold in range(FOLDS) if len(utterances) < 20 else [i % FOLDS]:
                noises = folds[fold]['noises']
                yield (f'{name}, noises at 0 dB', fold, *in_noise(*utterance, noises[rng.integers(len(noises))], 0))


recordings, share, work = map(Path, sys.argv[1:])
index = []
with open(work / 'held-out.f32', 'wb') as file:
    for name, fold, levels, labels in clips(fitting_folds(recordings, share), scoring_voices(share)):
        file.write(np.float32(levels).tobytes())
        index.append({'name': name, 'fold': fold, 'frames': len(levels), 'labels': ''.join(map(str, np.int8(labels)))})
(work / 'held-out.json').write_text(json.dumps(index))
