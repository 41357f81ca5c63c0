"""Prints libebur128's readings of interleaved f32 on standard input. Arguments: channels, sample rate."""
import ctypes
import json
import math
import sys

ALL_MODES_BUT_HISTOGRAM = 63

library = ctypes.CDLL("libebur128.so.1")
library.ebur128_init.restype = ctypes.c_void_p
channels, rate = map(int, sys.argv[1:])
state = ctypes.c_void_p(library.ebur128_init(channels, ctypes.c_ulong(rate), ALL_MODES_BUT_HISTOGRAM))


def reading(name, *arguments):
    value = ctypes.c_double()
    assert getattr(library, f"ebur128_{name}")(state, *arguments, ctypes.byref(value)) == 0
    return value.value


data = sys.stdin.buffer.read()
frame_bytes = 4 * channels
hop_ends = [int(hop * rate / 100 + 0.5) * frame_bytes for hop in range(len(data) // frame_bytes * 100 // rate + 2)]
momentary, short_term = [], []
for hop, (start, end) in enumerate(zip(hop_ends, hop_ends[1:]), 1):
    piece = data[start:end]
    assert library.ebur128_add_frames_float(state, piece, ctypes.c_size_t(len(piece) // frame_bytes)) == 0
    if hop >= 40 and end <= len(data):
        momentary.append(reading("loudness_momentary"))
    if hop >= 300 and hop % 10 == 0 and end <= len(data):
        short_term.append(reading("loudness_shortterm"))

readings = {
    "integrated": reading("loudness_global"),
    "range": reading("loudness_range"),
    "truePeakDb": 20 * math.log10(max(reading("true_peak", channel) for channel in range(channels))),
    "momentaryMax": max(momentary),
    "shortTerm": short_term,
}
print(json.dumps(readings))
