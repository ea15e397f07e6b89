"""An input's row on the review page. It is kept on the last line of the input's report, so that a
rerun which skips the input can still list it."""

import base64
import json
import math
from itertools import islice
from pathlib import Path
from typing import Any

import cv2

from leonard.labels.checks import TABLE
from leonard.labels.corrections import CorrectedEvent
from leonard.logic.compounds import simple_verbs
from leonard.outputs.steps import cut_into_steps, noun_phrase
from leonard.report.assembly import inert
from leonard.report.findings import near_misses, why_no_events, without_advice
from leonard.report.footage import view_of
from leonard.report.marks import marks_by_frame
from leonard.report.page_writer import report_page
from leonard.report.painter import Painter
from leonard.result import Result
from leonard.values.events import Event

Row = dict[str, Any]

THUMBNAIL_SIDE = 160  # pixels; a thousand take about 4 MB of the page
THUMBNAIL_QUALITY = 70
_OPENING, _CLOSING = '<script id="row" type="application/json">', "</script>"


def write_report_with_row(result: Result) -> str:
    return f"{report_page(result)}{_OPENING}{inert(row_of(result))}{_CLOSING}"


def read_row(report: Path) -> Row:
    line = report.read_bytes().rpartition(b"\n")[2].decode()
    row: Row = json.loads(line.removeprefix(_OPENING).removesuffix(_CLOSING))
    return row


def row_of(result: Result) -> Row:
    """The page lists the simple events, and those that a person has stated or worded."""
    simple = simple_verbs(result.lexicon)
    events = [one for one in result.events if one.verb in simple or _is_stated(one)]
    agents = {item.name: item.agent for item in result.facts.objects}
    agents.setdefault(TABLE, False)
    starts = (rows[0, 0] for rows in result.facts.occurrences.values() if len(rows))
    steps, verdict = [step for step in cut_into_steps(result) if step.events], result.verdict
    return {
        "fps": result.facts.fps,
        "first": math.floor(min(0, min(starts, default=0))),
        "frames": result.facts.frames,
        "objects": [
            {
                "name": name,
                "agent": agent,
                "phrase": noun_phrase(name, result),
                "called": result.wording.phrases.get(name),
            }
            for name, agent in agents.items()
        ],
        "warnings": list(map(without_advice, result.warnings)),
        "corrected": result.corrected,
        "checked": result.checked,
        "thumbnail": _thumbnail(result),
        "steps": [event.verb for step in steps for event in step.events],
        "foundSteps": [{"start": s.start, "stop": s.stop, "sentence": s.sentence} for s in steps],
        "outcome": verdict.outcome,
        "reason": verdict.reason,
        "events": list(map(_event, events)),
        "whyNoEvents": None if events else why_no_events(result),
        "nearMisses": [miss._asdict() for miss in near_misses(result)],
    }


def _is_stated(event: Event) -> bool:
    return isinstance(event, CorrectedEvent) and event.step is not False


def _event(event: Event) -> Row:
    return {
        "verb": event.verb,
        "args": event.args,
        "start": event.core[0],
        "end": event.core[1],
        "confidence": round(event.confidence, 3),
        "sentence": event.sentence,
        "step": event.step if isinstance(event, CorrectedEvent) else None,
    }


def _thumbnail(result: Result) -> str | None:
    """A JPEG, in base64, of the first event or else of the middle of the input."""
    view = view_of(result, THUMBNAIL_SIDE)
    if view is None:
        return None
    frames = view.tracks.frames
    at = int(min(max(result.events[0].core[0], 0), frames - 1)) if result.events else frames // 2
    if view.movie:
        # A movie that was named beside the tracks may be shorter than they are.
        *_, (_, picture) = islice(view.pictures(view.own_size), at + 1)
    else:
        marks = next(islice(marks_by_frame(view.tracks, result.models, view.size), at, None))
        drawing = Painter(view.tracks, view.size).drawing(marks)
        picture = cv2.resize(drawing, view.own_size, interpolation=cv2.INTER_AREA).astype("uint8")
    _, jpeg = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, THUMBNAIL_QUALITY])
    return base64.b64encode(jpeg.tobytes()).decode()
