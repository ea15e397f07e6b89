"""An input's row on the review page. It is kept on the last line of the input's report, so that a
rerun which skips the input can still list it."""

import base64
import json
from itertools import islice
from pathlib import Path
from typing import Any

import cv2

from leonard.labels.corrections import CorrectedEvent
from leonard.logic import Nest, nest
from leonard.outputs.steps import cut_into_steps
from leonard.report.assembly import inert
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
    steps = cut_into_steps(result)
    wording = {
        id(event): sentence
        for step in steps
        for event, sentence in zip(step.events, step.sentences, strict=True)
    }
    numbers = {id(event): number for number, event in enumerate(result.events)}
    parts: dict[int, list[int]] = {}

    def note_parts(whole: Nest) -> None:
        if id(whole.event) not in parts:
            parts[id(whole.event)] = [numbers[id(part.event)] for part in whole.parts]
            for part in whole.parts:
                note_parts(part)

    for whole in nest(result.lexicon, result.events):
        note_parts(whole)
    return {
        "fps": result.facts.fps,
        "frames": result.facts.frames,
        "objects": [{"name": item.name, "agent": item.agent} for item in result.facts.objects],
        "warnings": result.warnings,
        "corrected": result.corrected,
        "thumbnail": _thumbnail(result),
        "steps": [event.verb for step in steps for event in step.events],
        "events": [
            _event(event)
            | {"id": number, "parts": parts[id(event)], "usualStep": wording.get(id(event))}
            for number, event in enumerate(result.events)
        ],
    }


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
