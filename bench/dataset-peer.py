"""The job of dataset-task.mjs with soundfile and torchaudio. Usage: dataset-peer.py INPUT OUTPUT PROCESSES"""
import functools
import multiprocessing
import sys
from pathlib import Path

import numpy
import soundfile
import torch
import torchaudio

RATE = 16_000
source, target, processes = Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3])
torch.set_num_threads(1)
torch.set_grad_enabled(False)


@functools.cache
def resampler(rate):
    return torchaudio.transforms.Resample(rate, RATE)


def convert(path):
    samples, rate = soundfile.read(path, dtype='float32', always_2d=True)
    # Adding the columns is several times faster than mean(axis=1). Kaldi takes the range of 16 bits.
    mono = sum(samples.T) * (32768 / samples.shape[1])
    bands = torchaudio.compliance.kaldi.fbank(resampler(rate)(torch.from_numpy(mono)[None]), num_mel_bins=80)
    output = target / path.relative_to(source).with_suffix('.npy')
    output.parent.mkdir(parents=True, exist_ok=True)
    numpy.save(output, bands.numpy())


# Forked processes share the one import of torch.
with multiprocessing.get_context('fork').Pool(processes) as pool:
    pool.map(convert, sorted(source.rglob('*.flac')), chunksize=16)
