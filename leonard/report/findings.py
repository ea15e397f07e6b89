"""What was nearly found, and for an input with no events, what was and was not seen."""

import re
from bisect import bisect_left
from itertools import islice
from typing import NamedTuple

from leonard.result import Result

MOST_NAMES = 20
MOST_NEAR_MISSES = 50
_NEAR_MISS = re.compile(r"(.+) may have been (lifted|set down) at (-?[\d.]+) s", re.S)
_VERBS = {"lifted": "pick_up", "set down": "put_down"}


class NearMiss(NamedTuple):
    """A change that a cue speaks for, but that the theory did not accept."""

    text: str
    verb: str
    thing: str
    frame: int


def near_misses(result: Result) -> list[NearMiss]:
    if result.reconstruction is None:
        return []
    misses, frames = [], range(result.facts.frames)
    for text in islice(result.reconstruction.appraiser.passed_over(), MOST_NEAR_MISSES):
        if found := _NEAR_MISS.fullmatch(text):
            # The seconds are rounded to hundredths.
            frame = bisect_left(frames, float(found[3]) - 0.0051, key=result.facts.seconds)
            misses.append(NearMiss(text, _VERBS[found[2]], found[1], frame))
    return misses


def without_advice(warning: str) -> str:
    """A page must not send its reader to the page."""
    return re.sub(r"; check (?:them )?with --report$", "", warning)


def why_no_events(result: Result) -> dict[str, str]:
    """Sentences under the headings that the pages show."""
    facts, tracks = result.facts, result.tracks
    items = tracks.objects if tracks else facts.objects
    agents = [item.name for item in items if item.agent]
    things = [item.name for item in items if not item.agent]
    holding = sorted({name for (name, _), rows in facts.occurrences.items() if len(rows)})
    seen = [
        f"{title}: {_listed(names)}."
        for title, names in (("Objects", things), ("Agents", agents), ("Primitives", holding))
        if names
    ]
    lacking = [name for name in result.lexicon.primitives if name not in holding]
    unseen = ["No agent."] * (not agents) + ["No object."] * (not things)
    unseen += [f"These primitives never hold: {_listed(lacking)}."] * bool(lacking)
    if not agents:
        advice = "Name the hand or gripper with --agent, or mark it in a file for --settings."
    elif tracks and not things:
        advice = "Mark the objects in a file for --settings, or crop the movie to the work area."
    elif tracks:
        advice = (
            "Play the movie, and see whether the moved object has an outline. If not, mark it in a "
            "file for --settings. If so, --why-not 'VERB(OBJECT, ...)' names the failed condition."
        )
    else:
        advice = "--why-not 'VERB(OBJECT, ...)' names the condition that failed."
    return {
        "Seen": " ".join(seen) or "Nothing.",
        "Not seen": " ".join(unseen) or "The phases of any verb, in their order.",
        "Try next": advice,
    }


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - MOST_NAMES} more" * (len(names) > MOST_NAMES)
    return ", ".join(names[:MOST_NAMES]) + more
