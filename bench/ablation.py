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
from bench.field.figures import f1, with_interval
from bench.field.runs import Outcome, outcome_of
from bench.tables import print_table
from leonard.inputs.options import InputOptions
from leonard.inputs.sources import read_input
from leonard.labels.clips import Clip, read_labels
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
    "The theory without stability": partial(_by_theory, r"escape\(|object\(A, Scene\), not anch"),
}


def _outcome(account: str, clip: Clip) -> Outcome:
    tracks, _ = read_input(clip.file, InputOptions())
    assert isinstance(tracks, Tracks)
    facts, lexicon = ACCOUNTS[account](tracks), load_lexicon("default")
    return outcome_of(clip, leonard.Result("", facts, infer(lexicon, facts), lexicon, tracks))


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.ablation", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take one clip in N")
    options = parser.parse_args(arguments)
    clips = read_labels(options.folder / "labels.json")[:: options.every]
    with ProcessPoolExecutor() as pool:
        runs_of = {name: list(pool.map(partial(_outcome, name), clips)) for name in ACCOUNTS}
    scores = {name: f1(outcomes, "and support") for name, outcomes in runs_of.items()}
    rows = (
        [name, with_interval(score), with_interval(score - scores["The theory"], "+.3f")]
        for name, score in scores.items()
    )
    print_table(["Account", "F1, with the support", "Beside the theory"], rows)


if __name__ == "__main__":
    main()
