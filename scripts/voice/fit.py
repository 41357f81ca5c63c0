"""Fits the weights of `method: 'voice'`, and those of three folds for score.mjs. docs/detectors.md says how to run it.

Usage: fit.py RECORDINGS SHARE WORK
RECORDINGS has the meetings and noises, SHARE is /usr/share with the Debian packages, and WORK takes the files made.
"""
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import torch
from torch import nn
from torch.nn import functional

import scenes
from sources import FOLDS, fitting_folds

HERE = Path(__file__).parent
SCENES_PER_FOLD = 900
STEPS = 1500
BATCH = 16
# As in src/dsp/voice/network.ts.
UNITS = 24
TAPS = 3
DILATIONS = (1, 2, 4, 8, 16, 32)
LOOK_AHEAD = 25


class Network(nn.Module):
    def __init__(self, features):
        super().__init__()
        self.first = nn.Linear(features, UNITS)
        self.middle = nn.ModuleList(nn.Linear(TAPS * UNITS, UNITS) for _ in DILATIONS)
        self.last = nn.Linear(UNITS, 1)

    def forward(self, rows):
        units = self.first(functional.pad(rows, (0, 0, 0, LOOK_AHEAD))).relu()
        count = units.shape[1]
        for layer, dilation in zip(self.middle, DILATIONS):
            past = functional.pad(units, (0, 0, (TAPS - 1) * dilation, 0))
            units = units + layer(torch.cat([past[:, tap * dilation :][:, :count] for tap in range(TAPS)], 2)).relu()
        return self.last(units)[:, LOOK_AHEAD:, 0]


def fit(rows, labels):
    torch.manual_seed(1)
    network = Network(rows.shape[2])
    optimizer = torch.optim.AdamW(network.parameters(), weight_decay=0.15)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 8e-3, total_steps=STEPS, pct_start=0.1)
    for _ in range(STEPS):
        batch = torch.randint(len(rows), (BATCH,))
        # An offset on each feature keeps the network from knowing a recording by its exact colour.
        scores = network(rows[batch] + 0.1 * torch.randn(BATCH, 1, rows.shape[2]))
        loss = functional.binary_cross_entropy_with_logits(scores, labels[batch], pos_weight=torch.tensor(1.5))
        optimizer.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1)
        optimizer.step()
        schedule.step()
    return [pack(layer) for layer in (network.first, *network.middle, network.last)]


def pack(layer):
    """The biases, then the weights of each input, as signed bytes times a scale."""
    values = torch.cat([layer.bias[None], layer.weight.T]).detach().numpy()
    scale = float(f'{np.abs(values).max() / 126:.4g}')
    return {'scale': scale, 'bytes': np.round(values / scale).astype(np.int8).tobytes().hex()}


def rows_and_labels(folds, work):
    labels = []
    with open(work / 'scenes.f32', 'wb') as file:
        for fold in folds:
            for _ in range(SCENES_PER_FOLD):
                levels, marks = scenes.scene(fold)
                file.write(levels.tobytes())
                labels.append(marks)
    paths = [work / 'scenes.f32', work / 'rows.f32']
    subprocess.run(['node', HERE / 'features.mjs', *paths, str(scenes.SCENE_RATE), str(scenes.FRAMES)], check=True)
    rows = np.fromfile(paths[1], np.float32).reshape(len(labels), scenes.WINDOWS, -1)
    return torch.from_numpy(rows), torch.from_numpy(np.float32(labels))


def write_weights(layers):
    lines = ''.join(f"  {{ scale: {layer['scale']}, bytes: '{layer['bytes']}' }},\n" for layer in layers)
    (HERE / '../../src/dsp/voice/weights.ts').write_text(
        '// Written by scripts/voice/fit.py. docs/third-party-licences.md credits the recordings that it was fitted on.\n'
        '// prettier-ignore\n'
        f'export const VOICE_WEIGHTS = [\n{lines}]\n'
    )


if __name__ == '__main__':
    recordings, share, work = map(Path, sys.argv[1:])
    torch.set_num_threads(1)
    rows, labels = rows_and_labels(fitting_folds(recordings, share), work)
    write_weights(fit(rows, labels))
    fold_of_scene = torch.arange(len(rows)) // SCENES_PER_FOLD
    for fold in range(FOLDS):
        others = fold_of_scene != fold
        (work / f'without-{fold}.json').write_text(json.dumps(fit(rows[others], labels[others])))
