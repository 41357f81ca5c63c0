"""Prints the milliseconds that SciPy takes to filter a signal into third octaves. Usage: acoustics-peers.py NPY RATE CENTRE..."""
import sys
import time

import numpy
from scipy import signal

x, rate = numpy.load(sys.argv[1]).ravel().astype(numpy.float64), int(sys.argv[2])
bands = [[float(centre) * 10 ** -0.05, float(centre) * 10 ** 0.05] for centre in sys.argv[3:]]
filters = [signal.butter(4, band, 'bandpass', fs=rate, output='sos') for band in bands]
signal.sosfilt(filters[0], x)
# Only the filtering is timed: not the design, the conversion to f64 or the mean squares.
start = time.perf_counter()
for sos in filters:
    signal.sosfilt(sos, x)
print(1000 * (time.perf_counter() - start))
