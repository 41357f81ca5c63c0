"""Random scenes to fit on: speech and noise at varied speeds, levels, colours, bandwidths and distances."""
import numpy as np
from scipy import fft, signal

from sources import HOP, RATE

# The detector hears nothing above 4 kHz, so scenes are made at 8 kHz.
SCENE_RATE = 8000
WINDOWS = 600
SCENE_HOP = SCENE_RATE // 100
FRAMES = WINDOWS * SCENE_HOP
HZ = fft.rfftfreq(FRAMES, 1 / SCENE_RATE)
TIME = np.arange(FRAMES) / SCENE_RATE
rng = np.random.default_rng(1)
uniform = rng.uniform
chance = lambda p: rng.random() < p
pick = lambda items: items[rng.integers(len(items))]
gain = lambda low_db, high_db: 10 ** (uniform(low_db, high_db) / 20)
unit = lambda levels: levels / (np.sqrt(np.mean(levels**2)) + 1e-9)
wander = lambda points: np.interp(TIME, np.linspace(0, TIME[-1], points), rng.standard_normal(points))


def at_speed(levels, labels, speed):
    """Resampled to SCENE_RATE and played faster, which moves pitch and formants as another speaker would."""
    down = round(20 * speed * RATE / SCENE_RATE)
    levels = signal.resample_poly(levels, 20, down, window=('kaiser', 6))
    count = len(levels) // SCENE_HOP
    at = ((np.arange(count) + 0.5) * SCENE_HOP * down / 20 / HOP).astype(int)
    return levels[: count * SCENE_HOP], labels[np.minimum(at, len(labels) - 1)]


def excerpt(levels, labels, windows):
    first = rng.integers(max(1, len(labels) - windows))
    return levels[first * HOP : (first + windows) * HOP], labels[first : first + windows]


def in_a_row(next_clip, next_pause):
    levels, labels = np.zeros(FRAMES), np.zeros(WINDOWS, bool)
    at = -rng.integers(50) if chance(0.4) else next_pause()
    while at < WINDOWS:
        clip, marks = next_clip()
        first, end = max(0, at), min(WINDOWS, at + len(marks))
        if end > first:
            levels[first * SCENE_HOP : end * SCENE_HOP] = clip[(first - at) * SCENE_HOP : (end - at) * SCENE_HOP]
            labels[first:end] = marks[first - at : end - at]
        at += max(1, len(marks)) + next_pause()
    return levels, labels


def coloured(levels, depth_db):
    curve = np.interp(np.log(HZ + 200), np.linspace(np.log(200), np.log(4200), 6), rng.normal(0, depth_db, 6))
    return fft.irfft(fft.rfft(levels.astype(np.float32)) * (10 ** (curve / 20)).astype(np.float32))


def in_a_room(levels):
    seconds = uniform(0.1, 0.7)
    time = TIME[: int(seconds * SCENE_RATE)]
    response = rng.standard_normal(len(time)) * 10 ** (-3 * time / seconds)
    response *= gain(-15, 3) / np.linalg.norm(response)
    response[0] = 1
    return signal.fftconvolve(levels, response)[:FRAMES]


def steady_noise():
    bins = fft.rfft(rng.standard_normal(FRAMES)) * np.maximum(HZ, 20) ** -uniform(-0.2, 1.1)
    return unit(fft.irfft(bins))


def made_up_noise():
    kind = rng.integers(5)
    if kind == 0:
        return steady_noise()
    if kind == 1:
        return steady_noise() * 10 ** (wander(rng.integers(3, 60)) * uniform(2, 12) / 20)
    if kind == 2:
        clicks = (rng.random(FRAMES) < uniform(1, 20) / SCENE_RATE) * rng.random(FRAMES)
        return steady_noise() * signal.lfilter([1], [1, -np.exp(-1 / uniform(2, 800))], clicks)
    # Hum, beeps, notes and sirens.
    note = (TIME * uniform(0.1, 5)).astype(int)
    hz = np.exp(uniform(np.log(45), np.log(1500))) * (2 ** (rng.integers(-5, 6, 40)[note] / 12) if kind == 3 else 1)
    hz = hz * np.exp(wander(rng.integers(2, 8)) * pick([0, 0, 0.02, 0.2]))
    phase = 2 * np.pi * np.cumsum(hz) / SCENE_RATE
    slope = uniform(0.3, 2)
    partials = range(1, 1 + max(1, min(pick([1, 5, 30]), int(3900 / hz.max()))))
    tone = sum(np.sin((k * phase % (2 * np.pi)).astype(np.float32)) / k**slope for k in partials)
    return tone * (rng.random(40) < pick([0.6, 1]))[note]


def noise(fold):
    if chance(0.2):
        return unit(made_up_noise())
    clips, spread = (fold['noises'], 0.3) if chance(0.75) else (fold['samples'], 0.4)
    clip = pick(clips)[: 10 * RATE]
    blank = np.zeros(max(1, len(clip) // HOP), bool)
    speed = np.exp(uniform(-spread, spread))
    clip, blank = at_speed(clip[:: -1 if chance(0.15) else 1], blank, speed)
    if chance(0.5):
        return unit(np.resize(np.roll(clip, rng.integers(len(clip) + 1)), FRAMES))
    longest_pause = pick([1, 100])
    return unit(in_a_row(lambda: (clip * gain(-6, 0), blank), lambda: rng.integers(longest_pause))[0])


def speech(fold):
    """With an RMS of 1 while it lasts, and whether it has a room of its own."""
    if chance(0.4):
        whole, marks = pick(fold['meetings'])
        levels, labels = at_speed(*excerpt(whole, marks, int(1.3 * WINDOWS)), np.exp(uniform(-0.17, 0.2)))
        return levels[:FRAMES] / whole[: len(marks) * HOP][np.repeat(marks, HOP)].std(), labels[:WINDOWS], True
    voice, speed, longest_pause = pick(fold['voices']), np.exp(uniform(-0.25, 0.3)), pick([30, 150, 300])

    def utterance():
        levels, labels = at_speed(*excerpt(*pick(voice), 400), speed)
        return levels * gain(-8, 0), labels

    levels, labels = in_a_row(utterance, lambda: rng.integers(longest_pause))
    return levels / (levels[np.repeat(labels, SCENE_HOP)].std() if labels.any() else 1), labels, False


def scene(fold):
    if chance(0.33):
        levels, labels = noise(fold), np.zeros(WINDOWS, bool)
        if chance(0.3):
            levels = levels + noise(fold) * gain(-20, 0)
        if chance(0.25):
            levels = in_a_room(levels)
    else:
        levels, labels, has_room = speech(fold)
        if not has_room and chance(0.35):
            levels = in_a_room(levels) * 0.8
        levels = coloured(levels, 3)
        if chance(0.4 if has_room else 0.7):
            background = steady_noise() if chance(0.25) else noise(fold)
            levels = levels + unit(coloured(background, 4)) * (gain(-30, -5) if has_room else gain(-20, 6))
    if chance(0.5):
        levels = levels + steady_noise() * gain(-60, -20)
    if chance(0.7):
        levels = coloured(levels, 4)
    if chance(0.25):
        band = [pick([20, 150, 300]), pick([1900, 2600, 3400, 3400])]
        levels = signal.sosfilt(signal.ellip(pick([4, 10]), 0.5, 90, band, 'bandpass', fs=SCENE_RATE, output='sos'), levels)
    levels = levels / (np.abs(levels).max() + 1e-9)
    if chance(0.07):
        levels = np.clip(levels * gain(3, 15), -1, 1)
    return (levels * gain(-50, 0)).astype(np.float32), labels
