"""Times torchaudio for sections/speech.mjs. Each line in is a JSON list of a file and a clip length; each line out, the time."""
import json
import sys
import time

for line in sys.stdin:
    path, clip_frames = json.loads(line)
    try:
        import numpy
        import torch
        from torchaudio.compliance import kaldi
        torch.set_num_threads(1)
        clips = (torch.from_numpy(numpy.load(path)).reshape(1, -1) * 32768).split(clip_frames, dim=1)
        start = time.perf_counter()
        for clip in clips:
            kaldi.fbank(clip, num_mel_bins=80)[0, 0].item()
        answer = {'ms': 1000 * (time.perf_counter() - start)}
    except (ImportError, OSError) as error:
        answer = {'missing': str(error)}
    print(json.dumps(answer), flush=True)
