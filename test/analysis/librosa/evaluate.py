"""Evaluates the expressions on standard input for each numbered clip in a folder, and saves the results there."""
import json
import sys

import librosa
import numpy as np
from scipy import signal

folder, rates, expressions = json.load(sys.stdin)
names = {name: getattr(librosa, name) for name in dir(librosa) if name != "display"} | {"np": np, "signal": signal}
for clip, sr in enumerate(rates):
    y = np.fromfile(f"{folder}/{clip}", np.float32)
    for row, expression in enumerate(expressions):
        result = np.ascontiguousarray(eval(expression, names | {"y": y, "sr": sr})).ravel()
        result.astype(complex if np.iscomplexobj(result) else float).tofile(f"{folder}/{clip}-{row}")
print(f"librosa {librosa.__version__}")
