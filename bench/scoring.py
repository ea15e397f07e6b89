"""Match the events that were found with a clip's labels."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from bench.labels import AGENT, ANY_OBJECT, TABLE, Clip, Label

TOLERANCE_SECONDS = 0.5


@dataclass(frozen=True)
class Found:
    """An event, with names as labels spell them, and its latest start and earliest end in order."""

    verb: str
    args: tuple[str, ...]
    first: float
    last: float

    def distance(self, label: Label) -> float:
        """In frames; infinite if the label says something else."""
        if (self.verb, len(self.args)) != (label["verb"], len(label["args"])):
            return math.inf
        if not all(map(_answers_to, self.args, label["args"])):
            return math.inf
        return max(0, self.first - label["frame"], label["frame"] - self.last)


def _answers_to(name: str, wanted: str) -> bool:
    return name not in (AGENT, TABLE) if wanted == ANY_OBJECT else name in wanted.split("|")


@dataclass
class Score:
    found: int = 0
    missed: int = 0
    false: int = 0
    clips: int = 0
    clips_right: int = 0
    errors: list[str] = field(default_factory=list)

    def __add__(self, other: "Score") -> "Score":
        return Score(**{name: value + vars(other)[name] for name, value in vars(self).items()})

    @property
    def recall(self) -> float:
        return self.found / max(self.found + self.missed, 1)

    @property
    def precision(self) -> float:
        return self.found / max(self.found + self.false, 1)

    def __str__(self) -> str:
        return (
            f"found {self.found}/{self.found + self.missed}, false {self.false}, "
            f"recall {self.recall:.2f}, precision {self.precision:.2f}, "
            f"clips right {self.clips_right}/{self.clips}"
        )


def score_clip(
    clip: Clip, events: Iterable[Found], *, table: bool = True, failure: str | None = None
) -> Score:
    """Each label in turn takes the nearest event that is left. Those left at the end are false."""

    def counts(verb: str, args: Iterable[str]) -> bool:
        return verb in clip.get("verbs", [verb]) and (table or TABLE not in args)

    tolerance = max(TOLERANCE_SECONDS * clip["fps"], clip.get("frame_tolerance", 0))
    left = [event for event in events if counts(event.verb, event.args)]
    score, errors = Score(clips=1), [f"failed: {failure}"] if failure else []
    for label in clip["events"]:
        if not counts(label["verb"], label["args"]):
            continue
        required = not label.get("optional")
        distances = [event.distance(label) for event in left]
        if min(distances, default=math.inf) <= tolerance:
            del left[distances.index(min(distances))]
            score.found += required
        elif required:
            score.missed += 1
            errors.append(f"missed {label['verb']}({', '.join(label['args'])}) at {label['frame']}")
    score.false = len(left)
    errors += [f"false {e.verb}({', '.join(e.args)}) at {e.first:g}-{e.last:g}" for e in left]
    score.clips_right = not errors
    title = f"{clip['file']} ({clip['scenario']})" if "scenario" in clip else clip["file"]
    score.errors = [f"{title}: {error}" for error in errors]
    return score
