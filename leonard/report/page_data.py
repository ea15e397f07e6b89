"""A result as the plain values that the page's script reads."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from leonard.common.warning_log import warn
from leonard.intervals.values import Interval
from leonard.logic import Nest, nest
from leonard.outputs.reasons import appraisal_lines, appraisal_of, explanation_of
from leonard.report import marks, tags
from leonard.report.captions import belongs_on_top, caption_changes
from leonard.report.findings import near_misses, why_no_events, without_advice
from leonard.report.footage import PAPER, View, fills
from leonard.result import Result
from leonard.values.confidence import doubt_mark
from leonard.values.events import Event
from leonard.values.models import Model

Json = dict[str, object]

MOST_EXPLAINED = 1_000  # events; an explanation takes tens of milliseconds, and kilobytes
MOST_SPANS = 100  # of one event; more cannot be told apart in the plot


def page_data(result: Result, view: View | None) -> Json:
    facts = result.facts
    nests = nest(result.lexicon, result.events)
    numbers = {id(event): number for number, event in enumerate(result.events)}
    if len(result.events) > MOST_EXPLAINED:
        warn(f"the report explains the first {MOST_EXPLAINED:,} events; --explain gives them all")
    atoms: dict[str, int] = {}
    layers = marks.number_layers(result.models)
    return {
        "fps": facts.fps,
        "frames": facts.frames,
        "times": facts.times and [round(time, 5) for time in facts.times],
        "objects": [{"name": item.name, "agent": item.agent} for item in facts.objects],
        "warnings": [without_advice(_without_folders(text, result)) for text in result.warnings],
        "whyNoEvents": None if result.events else why_no_events(result),
        "nearMisses": [miss._asdict() for miss in near_misses(result)],
        "verbs": list(result.lexicon.verbs),
        "events": [
            _event(event, result, number < MOST_EXPLAINED)
            for number, event in enumerate(result.events)
        ],
        "outline": [(numbers[id(event)], depth) for event, depth in _flattened(nests)],
        "primitives": [
            {"predicate": predicate, "args": args, "stretches": stretches.tolist()}
            for (predicate, args), stretches in sorted(facts.occurrences.items())
            if len(stretches)
        ],
        "models": [_model(*pair, atoms) for pair in zip(result.models, layers, strict=True)],
        "atoms": list(atoms),
        "stage": view and _stage(view, result, nests),
    }


def _without_folders(warning: str, result: Result) -> str:
    """A report is sent to others, who have no business with where the sender keeps things."""
    for path in map(Path, (result.source, result.movie or result.source)):
        warning = warning.replace(str(path), path.name or str(path))
    return warning


def _flattened(nests: Sequence[Nest], depth: int = 0) -> Iterator[tuple[Event, int]]:
    for whole in nests:
        yield whole.event, depth
        yield from _flattened(whole.parts, depth + 1)


def _event(event: Event, result: Result, explained: bool) -> Json:
    brief: Json = {
        "verb": event.verb,
        "args": event.args,
        "sentence": event.sentence,
        "core": event.core,
        "doubt": doubt_mark(event),
    }
    if not explained:
        return brief
    appraisal = appraisal_of(event, result)
    return brief | {
        "model": appraisal
        and {"confidence": appraisal.confidence, "lines": appraisal_lines(appraisal)},
        "why": explanation_of(event, result).to_json(),
        "spanCount": len(event.spans),
        "spans": [
            {"start": _range(span.start), "end": _range(span.end), "kinds": span.kinds}
            for span in islice(event.spans, MOST_SPANS)
        ],
    }


def _range(interval: Interval) -> Json:
    low, high = (None if math.isinf(bound) else bound for bound in (interval.low, interval.high))
    return {"low": low, "high": high, "closed": (interval.low_closed, interval.high_closed)}


def _model(model: Model, layers: dict[str, int], atoms: dict[str, int]) -> Json:
    """Atoms recur from model to model, so each is sent once and named by its number."""
    return {
        "start": model.start,
        "stop": model.stop,
        "grounded": model.grounded,
        "joints": [(joint.first, joint.second, joint.rigid) for joint in model.joints],
        "layers": sorted((layers[layer[0]], layer) for layer in model.layers if layer),
        "supports": [(support.supporter, support.supported) for support in model.supports],
        "given": [atoms.setdefault(atom, len(atoms)) for atom in model.given],
        "chosen": [atoms.setdefault(atom, len(atoms)) for atom in model.chosen],
    }


def _stage(view: View, result: Result, nests: Sequence[Nest]) -> Json:
    """The marks, as lists of (frame, value) that have an entry only where the value changes."""
    tracks, size = view.tracks, view.size
    figures: dict[str, list[tuple[int, object]]] = {track.name: [] for track in tracks.objects}
    joints: list[tuple[int, object]] = []
    before = marks.NO_MARKS
    for frame, now in enumerate(marks.marks_by_frame(tracks, result.models, size)):
        if now is before:
            continue
        for name in now.figures.keys() | before.figures.keys():
            figure = now.figures.get(name)
            if figure != before.figures.get(name):
                figures[name].append((frame, figure and _figure(figure)))
        if now.joints != before.joints:
            joints.append((frame, [(*at, rigid) for at, rigid in now.joints]))
        before = now
    colours = fills(tracks.objects)
    return {
        "size": size,
        "em": marks.em_of(tracks, size),
        "tagHeight": tags.TAG_HEIGHT,
        "jointRadius": marks.JOINT_RADIUS,
        "groundStrokes": marks.GROUND_STROKES,
        "paper": PAPER,
        "actors": [
            {
                "name": track.name,
                "text": marks.tag_text(track.name),
                "agent": track.agent,
                "fill": colours[track.name],
                "figures": figures[track.name],
            }
            for track in tracks.objects
        ],
        "joints": joints,
        "captions": list(caption_changes(nests, result.facts.fps).items()),
        "captionsOnTop": belongs_on_top(tracks),
    }


def _figure(figure: marks.Figure) -> object:
    """Without field names: a long movie has tens of thousands."""
    x, y, width, _, ground = figure.tag
    corners = list(chain.from_iterable(figure.outline))
    return (
        corners,
        int(figure.hidden),
        (x, y, width),
        figure.layer,
        ground if figure.grounded else 0,
    )
