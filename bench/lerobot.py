"""Labelled episodes of LeRobot data sets: our events, outcomes and nouns, beside a plain threshold.

    python -m bench.lerobot FOLDER [--camera none] [--cache DIR]

FOLDER has a data set in each sub-folder, and a labels.json: a list of sets, each with its `name`
and `episodes`. An episode has an `index`, an `outcome` and `events`, and an event has a `verb`, a
`frame`, and for `thing` and `onto` the nouns that would be right, with bars between them.
"""

import argparse
import json
import statistics
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

import leonard
from bench.tables import print_table
from leonard.inputs.lerobot.dataset import read_episodes
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.readings import recordings
from leonard.logic import load_lexicon
from leonard.reconstruction import load_theory

TOLERANCE_SECONDS = 1.0
LEVELS = np.linspace(
    0.05, 0.95, 19
)  # the thresholds that are tried, as shares of a gripper's range
COLUMNS = (
    "Episodes",
    "Events",
    "Outcome",
    "Nouns",
    "All three",
    "Threshold: events",
    "And outcome",
)

Label = dict[str, Any]
Found = Sequence[tuple[str, float]]
"""The verb and the frame of each event."""


def events_right(found: Found, label: Label, fps: float) -> bool:
    wanted = label["events"]
    return len(found) == len(wanted) and all(
        verb == event["verb"] and abs(frame - event["frame"]) <= TOLERANCE_SECONDS * fps
        for (verb, frame), event in zip(found, wanted, strict=True)
    )


def judged(result: leonard.Result, label: Label) -> dict[str, bool]:
    """An event's time is the middle of its core, however long that is."""
    events = [one for one in result.events if one.verb in ("pick_up", "put_down", "drop", "push")]
    nouns = {item.name: item.noun or item.name for item in result.facts.objects}

    def fits(name: str, wanted: str | None) -> bool:
        return wanted is None or bool(set(nouns[name].split()) & set(wanted.split("|")))

    timed = [(one.verb, sum(one.core) / 2) for one in events]
    right = {
        "Events": events_right(timed, label, result.facts.fps),
        "Outcome": result.verdict.outcome == label["outcome"],
        "Nouns": bool(events)
        and all(
            fits(one.args[1], wanted["thing"]) and fits(one.args[-1], wanted["onto"])
            for one in events
            for wanted in label["events"]
            if wanted["verb"] == one.verb
        ),
    }
    return right | {"All three": all(right.values())}


def thresholded(episode: Episode, level: float) -> Found:
    """A pick-up where the busiest gripper closes past a level, and a put-down where it reopens.

    It is given our channel and direction. Closing at the end and opening at the start are left out.
    """
    opening = max((one.opening for one in recordings(episode)), key=np.ptp)
    edges = np.flatnonzero(np.diff(opening < level)) + 1
    edges = edges[int(opening[0] < level) :]
    pairs = zip(edges[::2].tolist(), edges[1::2].tolist(), strict=False)
    return [event for one, other in pairs for event in (("pick_up", one), ("put_down", other))]


def baseline(episodes: Sequence[Episode], labels: Sequence[Label]) -> dict[str, int]:
    """At the level that suits the set's labels best. It calls every episode done."""
    scores = [
        [
            bool(one.grippers) and events_right(thresholded(one, level), label, one.fps)
            for one, label in zip(episodes, labels, strict=True)
        ]
        for level in LEVELS
    ]
    best = max(scores, key=sum)
    done = sum(right and one["outcome"] == "done" for right, one in zip(best, labels, strict=True))
    return {"Threshold: events": sum(best), "And outcome": done}


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--camera")
    parser.add_argument("--cache", type=Path)
    options = parser.parse_args(words)
    lexicon, theory = load_lexicon("default"), load_theory("default")
    rows: dict[str, Counter[str]] = {}
    blind_seconds = []
    for entry in json.loads((options.folder / "labels.json").read_bytes()):
        if not (labels := [label for label in entry["episodes"] if label["events"]]):
            continue
        every = read_episodes(str(options.folder / entry["name"]), options.camera)
        episodes = [next(one for one in every if one.index == label["index"]) for label in labels]
        row = rows[entry["name"]] = Counter(baseline(episodes, labels) | {"Episodes": len(labels)})
        for episode, label in zip(episodes, labels, strict=True):
            began = time.process_time()
            result = leonard.recognize(episode, lexicon, theory, cache=options.cache)
            blind_seconds += [time.process_time() - began] * (not episode.watched)
            row.update(name for name, right in judged(result, label).items() if right)
            if wrong := [name for name, right in judged(result, label).items() if not right][:-1]:
                told = "; ".join(f"{one.sentence} {one.core}" for one in result.events)
                print(f"{episode}: wrong {', '.join(wrong).lower()}: {told}")
    rows["All"] = sum(rows.values(), Counter())
    table = ([name, *(row[key] for key in COLUMNS)] for name, row in rows.items())
    print_table(("Set", *COLUMNS), table)
    if blind_seconds:
        print(
            f"\nSignals alone: {1000 * statistics.median(blind_seconds):.0f} ms of CPU an episode"
        )


if __name__ == "__main__":
    main()
