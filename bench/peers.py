"""Times one native peer per line of input, and answers with a line of JSON. Usage: peers.py FOLDER"""
import ctypes
import functools
import json
import os
import sys
import time

RATE = 44100
FOLDER = sys.argv[1]


@functools.cache
def load(name):
    import numpy
    return numpy.load(os.path.join(FOLDER, name + '.npy'))


def planar():
    return load('stereo').copy()


def interleaved():
    return load('stereo').T.copy()


def peak():
    import numpy
    x = planar()
    return lambda: numpy.abs(x).max()


def rms():
    import numpy
    x = planar()
    return lambda: numpy.sqrt(numpy.mean(x * x))


def chain():
    import numpy
    x = planar()

    def job():
        y = x * numpy.float32(10 ** (-3 / 20))
        y = y / numpy.abs(y).max()
        y[:, :RATE] *= numpy.arange(RATE, dtype=numpy.float32) / RATE
        return numpy.sqrt(numpy.mean(y * y))
    return job


def read():
    import soundfile
    return lambda: soundfile.read(os.path.join(FOLDER, 'minute.wav'), dtype='float32')


def write(new):
    import soundfile
    x, path = interleaved(), os.path.join(FOLDER, 'peer.wav')
    if new and os.path.exists(path):
        os.remove(path)
    return lambda: soundfile.write(path, x, RATE, subtype='PCM_16')


def soxr(rate):
    import numpy
    lib = ctypes.CDLL('libsoxr.so.0')
    size, pointer = ctypes.c_size_t, ctypes.c_void_p
    lib.soxr_create.restype = pointer
    lib.soxr_create.argtypes = [ctypes.c_double, ctypes.c_double, ctypes.c_uint] + [pointer] * 4
    lib.soxr_process.argtypes = [pointer, pointer, size, pointer, pointer, size, pointer]
    lib.soxr_delete.argtypes = [pointer]
    x = interleaved()

    def job():
        # The defaults are HQ, interleaved f32 and one thread. Blocks are faster than the one-shot call.
        state = lib.soxr_create(RATE, rate, 2, None, None, None, None)
        y = numpy.empty((len(x) * rate // RATE + 64, 2), numpy.float32)
        made, done = size(), 0
        for block in [x[i:i + 32768] for i in range(0, len(x), 32768)] + [None]:
            source, count = (None, 0) if block is None else (block.ctypes.data, len(block))
            lib.soxr_process(state, source, count, None, y.ctypes.data + 8 * done, len(y) - done, ctypes.byref(made))
            done += made.value
        lib.soxr_delete(state)
        assert done == len(x) * rate // RATE
    return job


def sosfilt():
    from scipy import signal
    x = planar()
    return lambda: signal.sosfilt(signal.butter(8, 1000, fs=RATE, output='sos'), x)


def oaconvolve():
    from scipy import signal
    x, impulse = planar(), load('impulse')
    return lambda: signal.oaconvolve(x, impulse, axes=1)


def ebur128():
    lib = ctypes.CDLL('libebur128.so.1')
    lib.ebur128_init.restype = ctypes.c_void_p
    x = interleaved()
    integrated, loudness_range, true_peak = 0x05, 0x0b, 0x31

    def job():
        state = ctypes.c_void_p(lib.ebur128_init(2, ctypes.c_ulong(RATE), integrated | loudness_range | true_peak))
        out = ctypes.byref(ctypes.c_double())
        failed = lib.ebur128_add_frames_float(state, ctypes.c_void_p(x.ctypes.data), ctypes.c_size_t(len(x)))
        failed |= lib.ebur128_loudness_global(state, out) | lib.ebur128_loudness_range(state, out)
        failed |= lib.ebur128_true_peak(state, 0, out) | lib.ebur128_true_peak(state, 1, out)
        lib.ebur128_destroy(ctypes.byref(state))
        assert not failed
    return job


def stft():
    import numpy
    from scipy import fft, signal
    x, window = planar()[0], signal.get_window('hann', 2048).astype(numpy.float32)
    return lambda: fft.rfft(numpy.lib.stride_tricks.sliding_window_view(numpy.pad(x, 1024), 2048)[::512] * window)


def mel():
    import numpy
    # A dense product takes the same time whatever the matrix holds.
    transform, bank = stft(), numpy.full((1025, 128), 0.01, numpy.float32)
    return lambda: numpy.abs(transform()) ** 2 @ bank


for line in sys.stdin:
    name, *arguments = json.loads(line)
    try:
        timed = globals()[name](*arguments)
        start = time.perf_counter()
        timed()
        answer = {'ms': 1000 * (time.perf_counter() - start)}
    except (ImportError, OSError) as error:
        answer = {'missing': str(error)}
    print(json.dumps(answer), flush=True)
