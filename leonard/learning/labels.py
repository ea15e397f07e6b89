"""A labels file: a list of inputs, each with the events in it."""

from dataclasses import dataclass
from pathlib import Path

from leonard.formats.parsing.fields import Field, parse_json, suggestion
from leonard.limits import MAX_PARAMETERS
from leonard.text_files import read_text


@dataclass(frozen=True)
class Label:
    args: tuple[str, ...]
    """`hand` is any agent, `a|b` is either name and `*` is any object but the table."""
    first: float
    last: float
    has_extent: bool
    """If not, `first` and `last` are one frame somewhere in the event."""
    optional: bool
    box: tuple[float, ...] | None
    """Where the second argument is, as shares of the frame."""
    place: Field


@dataclass(frozen=True)
class Clip:
    file: Path
    labels: tuple[Label, ...]
    crop: tuple[int, int, int, int] | None = None
    frame_tolerance: float = 0


def read_clips(path: Path, verb: str) -> list[Clip]:
    """The inputs in which a verb was looked for, each with the labels of that verb."""
    document = parse_json(read_text(path), path)
    clips, verbs = [], set()
    for item in document.items():
        events = item["events"].items()
        verbs |= {event["verb"].name() for event in events}
        labels = tuple(_label(event) for event in events if event["verb"].name() == verb)
        looked_for = item.get("verbs")
        if labels or not looked_for or verb in looked_for.sequence():
            clips.append(_clip(item, labels, path.parent))
    labels = tuple(label for clip in clips for label in clip.labels)
    if all(label.optional for label in labels):
        others = sorted(verbs - {verb})
        hint = (
            suggestion(verb, others) or f"; the verbs labelled are: {', '.join(others) or 'none'}"
        )
        raise document.error(f"there is no example of {verb!r}{hint}")
    for label in labels:
        if len(label.args) != len(labels[0].args):
            first = f"{len(labels[0].args)} at {labels[0].place.place}"
            raise label.place.error(f"{verb} has {len(label.args)} arguments here, but {first}")
    return clips


def _clip(item: Field, labels: tuple[Label, ...], folder: Path) -> Clip:
    crop, tolerance = None, item.get("frame_tolerance")
    if given := item.get("crop"):
        left, top, width, height = given.items(4)
        crop = left.whole(), top.whole(), width.whole(1), height.whole(1)
    item["file"].name()  # refuses what no file can be called
    return Clip(folder / item["file"].text(), labels, crop, tolerance.number(0) if tolerance else 0)


def _label(event: Field) -> Label:
    args = tuple(arg.name() for arg in event["args"].items())
    event.limit(len(args), MAX_PARAMETERS, "arguments")
    start, end, frame = event.get("start"), event.get("end"), event.get("frame")
    if start and end:
        first, last = start.number(), end.number()
    elif frame:
        first = last = frame.number()
    else:
        raise event.error("an event needs 'start' and 'end' frames, or else a 'frame'")
    if last < first:
        raise event.error(f"it ends at frame {last:g}, before it starts at {first:g}")
    optional, box = event.get("optional"), event.get("box")
    corners = tuple(share.number() for share in box.items(4)) if box else None
    return Label(
        args, first, last, bool(start and end), bool(optional and optional.flag()), corners, event
    )
