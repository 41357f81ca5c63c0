"""The recordings, each in one of three folds. No speaker, meeting or class of noise is in two folds."""
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from scipy.ndimage import binary_closing, uniform_filter1d

RATE = 16000
HOP = RATE // 100
FOLDS = 3
# The four EN2001 meetings share speakers, as do EN2005a and EN2009b.
MEETING_FOLDS = {'EN2001': 0, 'EN2005': 1, 'EN2009': 1, 'EN2003': 2}
NOT_SPEECH = ('beep', 'tone', 'silence', 'monkeys', 'confbridge-join', 'confbridge-leave')
SUNG_SAMPLES = ('ambi_choir', 'bass_voxy', 'misc_burp', 'robot', 'vinyl_rewind', 'vinyl_scratch', 'vinyl_backspin')


def decode(paths):
    """Mono levels at RATE. One ffmpeg decodes many files, since starting it is the slow part."""
    if len(paths) > 60:
        return decode(paths[:60]) + decode(paths[60:])
    with tempfile.TemporaryDirectory() as folder:
        inputs, outputs = [], []
        for i, path in enumerate(paths):
            inputs += (['-f', 's16le', '-ar', '16000'] if path.suffix == '.raw' else []) + ['-i', path]
            outputs += ['-map', f'{i}:a', '-ac', '1', '-ar', str(RATE), '-f', 'f32le', f'{folder}/{i}']
        subprocess.run(['ffmpeg', '-v', 'error', '-nostdin', *inputs, *outputs], check=True)
        return [np.fromfile(f'{folder}/{i}', np.float32) for i in range(len(paths))]


def label_by_level(levels):
    """Labels clean speech: within 35 dB of its peak and 8 dB over its floor, with pauses under 0.25 s bridged."""
    hops = levels[: len(levels) // HOP * HOP].reshape(-1, HOP)
    db = 10 * np.log10(np.maximum(uniform_filter1d(hops.var(1).astype(float), 3), 1e-12))
    threshold = max(db.max() - 35, min(np.percentile(db, 3) + 8, db.max() - 20))
    return binary_closing(np.pad(db > threshold, 30), np.ones(25))[30:-30]


def utterances(paths):
    return [(levels, label_by_level(levels)) for levels in decode(paths) if len(levels) > RATE // 4]


def prompts(folder, pattern, step):
    paths = sorted(folder.rglob(pattern))
    return utterances([path for path in paths if not any(word in str(path) for word in NOT_SPEECH)][::step])


def fitting_folds(recordings, share):
    """All that the weights are fitted on. docs/third-party-licences.md has the licences."""
    folds = [{'meetings': [], 'noises': [], 'voices': [], 'samples': []} for _ in range(FOLDS)]
    manifest = json.loads((recordings / 'manifest.json').read_text())
    class_of = lambda entry: Path(entry['path']).name.rsplit('-', 3)[0]
    classes = sorted({class_of(entry) for entry in manifest if entry['path'].startswith('noises')})
    for entry, levels in zip(manifest, decode([recordings / entry['path'] for entry in manifest])):
        if entry['path'].startswith('noises'):
            folds[classes.index(class_of(entry)) % FOLDS]['noises'].append(levels)
            continue
        times = (np.arange(len(levels) // HOP) + 0.5) / 100
        labels = np.any([(start <= times) & (times < end) for start, end in entry['speech']], 0)
        folds[MEETING_FOLDS[Path(entry['path']).name[:6]]]['meetings'].append((levels, labels))
    sphinx = share / 'pocketsphinx/test/data'
    folds[0]['voices'] = [prompts(share / 'asterisk/sounds/ru_RU_f_IvrvoiceRU', '*.g722', 2)]
    folds[1]['voices'] = [prompts(share / 'asterisk/sounds/it_IT_m_Carlo', '*.g722', 2)]
    folds[2]['voices'] = [utterances(sorted(sphinx.glob(name))) for name in ('librivox/*.wav', 'cards/*.wav', '*.raw')]
    paths = [p for p in sorted((share / 'sonic-pi/samples').glob('*.flac')) if not any(s in p.name for s in SUNG_SAMPLES)]
    for i, levels in enumerate(decode(paths)):
        folds[i % FOLDS]['samples'].append(levels)
    return folds


def scoring_voices(share):
    """Share-alike recordings, which are scored and never fitted on."""
    asterisk = share / 'asterisk/sounds'
    radio = ('hts1a', 'hts2a', 'morig', 'forig', 'big_dog', 'cross', 'vk5qi')
    languages = ('ca', 'da', 'de', 'el', 'en', 'fr', 'ga', 'gl', 'lt', 'nn', 'ro', 'ru', 'sl', 'uk', 'wa')
    words = [sorted((share / 'ktuberling/sounds' / name).glob('*.*'))[:4] for name in languages]
    return {
        'prompts': prompts(asterisk / 'en_US_f_Allison', '*.wav', 20) + prompts(asterisk / 'fr_CA_f_June', '*.g722', 20),
        'sentences': utterances([share / f'codec2/wav/{name}.wav' for name in radio] + [share / 'codec2/raw/speech_orig_16k.wav']),
        'words': utterances(sum(words, [])),
    }
