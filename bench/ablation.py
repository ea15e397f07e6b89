"""What the theory adds to the cues: python -m bench.ablation FOLDER, of tracks and their labels."""

import argparse
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import leonard
from bench.tables import print_table
from leonard.inputs.options import InputOptions as Guidance
from leonard.inputs.sources import read_input as observe
from leonard.labels.clips import Clip, read_labels
from leonard.labels.scoring import LEVELS, Score, score_clip
from leonard.logic import infer, load_lexicon
from leonard.reconstruction import load_theory, reconstruct
from leonard.reconstruction.runs import runs
from leonard.values.facts import Facts, Object
from leonard_vision.tracks import Track, Tracks

_AGENT, _SUPPORT = "hand", "thing"
_MOMENT = 0.1  # seconds for which each phase of a made-up lift or landing lasts


def _cue(track: Track, name: str, frames: int) -> np.ndarray:
    return np.broadcast_to(track.evidence.get(name, np.nan), frames)


def _states(tracks: Tracks, track: Track) -> Iterator[tuple[bool, int, int]]:
    """Whether it is in the air, from one frame up to another, by each moment's cue alone."""
    carried = _cue(track, "carried", tracks.frames)
    for airborne, flags in ((True, carried > 0.5), (False, carried <= 0.5)):
        yield from ((airborne, start, stop) for start, stop in runs(flags))


def _peaks(tracks: Tracks, track: Track) -> Iterator[tuple[bool, int, int]]:
    """A short rest and a short carry on either side of each likely lift or landing."""
    moment = max(round(_MOMENT * tracks.fps), 1)
    for cue, lifts in (("lifting", True), ("landing", False)):
        grades = _cue(track, cue, tracks.frames)
        for start, stop in runs(grades > 0.5):
            peak = start + int(grades[start:stop].argmax())
            yield not lifts, max(peak - moment, 0), peak
            yield lifts, peak, peak + moment


def _from_cues(
    states: Callable[[Tracks, Track], Iterator[tuple[bool, int, int]]], tracks: Tracks
) -> Facts:
    """A hand and a support are granted wherever the cues call for one, outlined or not."""
    flags: dict[tuple[str, tuple[str, ...]], np.ndarray]
    flags = defaultdict(lambda: np.zeros(tracks.frames, bool))
    for track in tracks.objects:
        on_thing = _cue(track, "on_thing", tracks.frames)
        for airborne, start, stop in states(tracks, track):
            if airborne:
                for predicate in ("attached", "supports"):
                    flags[predicate, (_AGENT, track.name)][start:stop] = True
            elif start < stop:
                support = _SUPPORT if on_thing[start:stop].mean() > 0.5 else "table"
                flags["rests_on", (track.name, support)][start:stop] = True
    things = [*(track.name for track in tracks.objects if not track.agent), _SUPPORT, "table"]
    objects = (Object(_AGENT, agent=True), *map(Object, things))
    stretches = {atom: np.array(runs(held), float).reshape(-1, 2) for atom, held in flags.items()}
    return Facts(tracks.fps, tracks.frames, objects, stretches, tracks.times)


def _by_theory(dropped: str, tracks: Tracks) -> Facts:
    """Without the constraints whose bodies begin as `dropped` does."""
    theory = load_theory("default")
    rule = re.compile(rf"^:- (?:{dropped}).*", re.MULTILINE)
    sources = tuple(replace(one, code=rule.sub("", one.code)) for one in theory.sources)
    if dropped and sources == theory.sources:
        raise ValueError(f"no constraint begins with {dropped}")
    return reconstruct(tracks, replace(theory, sources=sources) if dropped else theory).facts


ACCOUNTS = {
    "The cue `carried`, moment by moment": partial(_from_cues, _states),
    "The peaks of `lifting` and `landing`": partial(_from_cues, _peaks),
    "The theory": partial(_by_theory, ""),
    "The theory without the linear program": partial(_by_theory, r"escape\("),
    "The theory without stability": partial(_by_theory, r"escape\(|object\(A, Scene\), not anch"),
}


def _scores(account: str, clip: Clip) -> list[Score]:
    tracks, _ = observe(clip.file, Guidance())
    assert isinstance(tracks, Tracks)
    facts, lexicon = ACCOUNTS[account](tracks), load_lexicon("default")
    result = leonard.Result("", facts, infer(lexicon, facts), lexicon, tracks)
    return [score_clip(clip, result, depth=LEVELS[name]) for name in ("and object", "and support")]


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.ablation", description=__doc__)
    parser.add_argument("folder", type=Path)
    clips = read_labels(parser.parse_args(arguments).folder / "labels.json")

    def row(account: str) -> list[str]:
        with ProcessPoolExecutor() as pool:
            levels = zip(*pool.map(partial(_scores, account), clips), strict=True)
        totals = (sum(scores, Score()) for scores in levels)
        return [account, *(f"{one.recall:.2f} / {one.precision:.2f}" for one in totals)]

    print_table(["Account", "Verb, time and object", "And the support"], map(row, ACCOUNTS))


if __name__ == "__main__":
    main()
