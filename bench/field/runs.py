"""Run the product on labelled clips, and count what it gets right in each."""

import json
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import leonard
from leonard.inputs.readers.settings import Settings
from leonard.labels.clips import Clip
from leonard.labels.scoring import LEVELS, score_clip
from leonard_vision.hints import Hints

BUSY = 3  # events in a clip
VERBS = ("pick_up", "put_down", "drop", "push")


@dataclass
class Outcome:
    file: str
    owner: str
    groups: list[str]
    counts: dict[str, int] = field(default_factory=dict)
    """By level, verb and `found`, `missed` or `false`, as in "and object/drop/found"."""
    confidences: list[tuple[float, bool]] = field(default_factory=list)
    """Of each event that counts, with whether it is right in every argument."""
    errors: list[str] = field(default_factory=list)


def run(clips: Sequence[Clip], jobs: int | None = None, **options: Any) -> list[Outcome]:
    """`options` are those of `leonard.recognize`."""
    if jobs == 1:
        return [_run_one(options, clip) for clip in clips]
    with ProcessPoolExecutor(jobs, get_context("spawn")) as pool:
        return list(pool.map(partial(_run_one, options), clips))


def save(outcomes: Sequence[Outcome], path: Path) -> None:
    lines = ",\n".join(json.dumps(asdict(one)) for one in outcomes)
    path.write_text(f"[\n{lines}\n]\n", encoding="utf-8")


def load(path: Path) -> list[Outcome]:
    return [Outcome(**one) for one in json.loads(path.read_bytes())]


def _run_one(options: dict[str, Any], clip: Clip) -> Outcome:
    try:
        result = leonard.recognize(clip.file, settings=Settings(Hints(clip.crop)), **options)
    except leonard.LeonardError:
        result = None
    return outcome_of(clip, result)


def outcome_of(clip: Clip, result: leonard.Result | None) -> Outcome:
    source, group = (clip.place.get(key) for key in ("source_repo", "group"))
    busy = sum(not label.optional for label in clip.labels) >= BUSY
    counts: Counter[str] = Counter()
    for level, depth in LEVELS.items():
        for verb in (verb for verb in VERBS if clip.verbs is None or verb in clip.verbs):
            score = score_clip(replace(clip, verbs=(verb,)), result, depth=depth)
            counts.update(
                {f"{level}/{verb}/{k}": getattr(score, k) for k in ("found", "missed", "false")}
            )
    return Outcome(
        file=str(clip).removesuffix(".json"),
        owner=source.text().split("/")[0].lower() if source else str(clip),
        groups=[*([group.text()] if group else []), *["busy"] * busy],
        counts=dict(counts + (_containers(clip, result) if result else Counter())),
        confidences=_confidences(clip, result) if result else [],
        errors=score_clip(clip, result).errors,
    )


def _containers(clip: Clip, result: leonard.Result) -> Counter[str]:
    """Of the put-downs that are found: by the label, and by whether `put_into` goes with them."""
    counts: Counter[str] = Counter()
    for label in (one for one in clip.labels if one.verb == "put_down" and not one.optional):
        alone, into = replace(clip, labels=(label,)), label.place.get("into")
        for event in result.events:
            if score_clip(
                alone, replace(result, events=(event,)), depth=LEVELS["and object"]
            ).found:
                said = any(
                    (other.verb, other.args) == ("put_into", event.args)
                    and other.core[0] <= event.core[1]
                    and event.core[0] <= other.core[1]
                    for other in result.events
                )
                labelled = bool(into and into.flag())
                counts[
                    f"{'into' if labelled else 'onto'}/{'right' if said == labelled else 'wrong'}"
                ] += 1
                break
    return counts


def _confidences(clip: Clip, result: leonard.Result) -> list[tuple[float, bool]]:
    """Events join one at a time, the surest first, so that no two claim one label."""
    events = sorted((e for e in result.events if e.verb in VERBS), key=lambda e: -e.confidence)
    rows, found, false = [], 0, 0
    for count, event in enumerate(events, 1):
        score = score_clip(clip, replace(result, events=tuple(events[:count])))
        if score.found > found or score.false > false:
            rows.append((event.confidence, score.false <= false))
        found, false = score.found, score.false
    return rows
