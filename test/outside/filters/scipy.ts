import { execFileSync } from 'node:child_process'

const PRELUDE = `
import json, sys, warnings
import numpy as np
from scipy import signal
warnings.simplefilter('ignore')
given = json.load(sys.stdin)
FAMILIES = dict(butterworth='butter', chebyshev1='cheby1', chebyshev2='cheby2', elliptic='ellip', bessel='bessel')
def design(s):
    return signal.iirfilter(s['order'], s['cutoff'], s.get('rippleDb'), s.get('attenuationDb'), s['type'],
        ftype=FAMILIES[s['family']], output='sos', fs=s['sampleRate'])
`

/** The value of a Python expression that may use `given`, `np`, `signal` and `design(specification)`. */
export function scipy(expression, given) {
  const program = `${PRELUDE}\njson.dump(${expression}, sys.stdout, default=lambda array: array.tolist())`
  const options = { input: JSON.stringify(given), maxBuffer: 1 << 28 }
  return JSON.parse(execFileSync('/usr/bin/python3', ['-c', program], options).toString())
}
