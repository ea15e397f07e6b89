"""What the theory adds to the cues: python -m bench.ablation FOLDER, of tracks and their labels."""

import argparse
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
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
from leonard.reconstruction import Theory, load_theory, reconstruct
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


def without_stability() -> Theory:
    """The default theory, less the two constraints that keep things from falling."""
    theory = load_theory("default")
    rule = re.compile(r"^:- (?:escape\(|object\(A, Scene\), not anchored).*", re.MULTILINE)
    if len(rule.findall(theory.code)) != 2:
        raise ValueError("the constraints of stability.lp are not where they were")
    sources = tuple(replace(one, code=rule.sub("", one.code)) for one in theory.sources)
    return replace(theory, sources=sources)


def _outcomes(clip: Clip, full: Theory, unstable: Theory) -> dict[str, Outcome]:
    tracks, _ = read_input(clip.file, InputOptions())
    assert isinstance(tracks, Tracks)
    bare = replace(tracks, objects=tuple(replace(one, evidence={}) for one in tracks.objects))
    accounts = {
        "The cue `carried`, moment by moment": _from_cues(_states, tracks),
        "The peaks of `lifting` and `landing`": _from_cues(_peaks, tracks),
        "The theory": reconstruct(tracks, full).facts,
        "The theory without stability": reconstruct(tracks, unstable).facts,
        "The theory on the outlines alone, with no cues": reconstruct(bare, full).facts,
    }
    lexicon = load_lexicon("default")
    return {
        name: outcome_of(clip, leonard.Result("", facts, infer(lexicon, facts), lexicon, tracks))
        for name, facts in accounts.items()
    }


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.ablation", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take one clip in N")
    options = parser.parse_args(arguments)
    clips = read_labels(options.folder / "labels.json")[:: options.every]
    theories = load_theory("default"), without_stability()
    by_clip = [_outcomes(clip, *theories) for clip in clips]
    runs_of = {name: [outcomes[name] for outcomes in by_clip] for name in by_clip[0]}
    scores = {name: f1(outcomes, "and support") for name, outcomes in runs_of.items()}
    rows = (
        [name, with_interval(score), with_interval(score - scores["The theory"], "+.3f")]
        for name, score in scores.items()
    )
    print_table(["Account", "F1, with the support", "Beside the theory"], rows)


if __name__ == "__main__":
    main()
