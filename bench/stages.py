"""Where the time of one run goes. To be called in a new process, since imports are a stage."""

import time
from itertools import pairwise
from pathlib import Path

STAGES = ("Start-up", "Decoding and vision", "Reconstruction", "Inference")


def time_stages(movie: Path) -> list[float]:
    clock = [time.perf_counter()]
    from leonard.logic import infer, load_lexicon
    from leonard.reconstruction import load_theory, reconstruct
    from leonard_vision.pipeline import track_movie

    theory, lexicon = load_theory("default"), load_lexicon("default")
    clock.append(time.perf_counter())
    tracks = track_movie(movie)
    clock.append(time.perf_counter())
    facts = reconstruct(tracks, theory).facts
    clock.append(time.perf_counter())
    infer(lexicon, facts)
    clock.append(time.perf_counter())
    return [ended - began for began, ended in pairwise(clock)]
