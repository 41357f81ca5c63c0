"""Compares the results that acoustics-accuracy.mjs saved with SciPy's. Usage: acoustics-accuracy.py FOLDER SI_SDR"""
import pathlib
import sys

import numpy
from scipy import signal

RATE = 48000
FOLDER = pathlib.Path(sys.argv[1])


def load(name):
    return numpy.load(FOLDER / f'{name}.npy').ravel()


def report(name, errors):
    print(f'{name}: {numpy.abs(errors).max():.2g}')


def db(power):
    return 10 * numpy.log10(power)


def weighting_db(curve, hz):
    poles = [20.599, 20.599, 12194.2, 12194.2] + ([107.653, 737.862] if curve == 'A' else [])
    gains = signal.freqs_zpk([0] * (len(poles) - 2), -numpy.array(poles), 1, numpy.append(hz, 1000.0))[1]
    return db(abs(gains[:-1] / gains[-1]) ** 2)


for share in [0.4, 0.45, 0.5]:
    errors = []
    for path in FOLDER.glob('weighting-*'):
        _, curve, rate = path.stem.split('-')
        hz = numpy.arange(10, int(share * int(rate)) + 1)
        errors.extend(db(abs(numpy.fft.rfft(load(path.stem))[hz]) ** 2) - weighting_db(curve, hz))
    report(f'weighting up to {share} of the rate, dB', errors)

x, y = load('x'), load('y')
kept = numpy.exp(-1 / (0.125 * RATE))
report('levels, dB', load('levels') - db(signal.lfilter([1 - kept], [1, -kept], x * x)[4799::4800]))
edges = [1000 * 10 ** (numpy.array([k - 0.5, k + 0.5]) / 10) for k in range(-17, 14)]
filters = [signal.butter(4 if band[1] < 0.4 * RATE else 6, band, 'bandpass', fs=RATE, output='sos') for band in edges]
report('bands, dB', load('bands') - [db(numpy.mean(signal.sosfilt(sos, x) ** 2)) for sos in filters])
cross = signal.csd(x, y, RATE)[1]
report('coherence', load('coherence') - signal.coherence(x, y, RATE)[1])
report('cross spectrum, relative', load('cross') * numpy.exp(1j * load('phase')) / cross - 1)
report('transfer function, relative', load('gain') / abs(cross / signal.welch(x, RATE)[1]) - 1)
x, y = x - x.mean(), y - y.mean()
target = x * (x @ y) / (x @ x)
report('SI-SDR, dB', float(sys.argv[2]) - db(target @ target / ((y - target) @ (y - target))))
