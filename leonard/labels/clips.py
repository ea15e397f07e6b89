"""A labels file: a list of inputs, each with the events in it."""

from dataclasses import dataclass
from pathlib import Path

from leonard.common.fields import Field, parse_json
from leonard.common.limits import MAX_PARAMETERS
from leonard.common.text_files import read_text
from leonard.common.warning_log import warn

_TAGS = ("file", "group", "scenario", "fold")


@dataclass(frozen=True)
class Label:
    verb: str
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
    place: Field
    crop: tuple[int, int, int, int] | None = None
    frame_tolerance: float = 0
    fps: float | None = None
    verbs: tuple[str, ...] | None = None
    """Those that were looked for, if the file says."""
    tags: tuple[str, ...] = ()
    """Its file as written, group, scenario and fold: the words by which it can be chosen."""
    episode: int | None = None
    camera: str | None = None
    checked: bool = True
    """False if a person has corrected some events, but has not been over the whole input."""

    def __str__(self) -> str:
        return self.tags[0] + ("" if self.episode is None else f"/episode_{self.episode:06d}")


def read_entries(path: Path) -> list[Clip]:
    return [parse_clip(item) for item in parse_json(read_text(path), path).items()]


def read_labels(path: Path) -> list[Clip]:
    """The entries that can be taken for the truth."""
    clips = read_entries(path)
    if unfinished := sum(not clip.checked for clip in clips):
        warn(f"{path}: {unfinished} of its {len(clips)} entries are not checked, and are left out")
    return [clip for clip in clips if clip.checked]


def parse_clip(item: Field) -> Clip:
    item["file"].name()  # refuses what no file can be called
    crop = None
    if given := item.get("crop"):
        left, top, width, height = given.items(4)
        crop = left.whole(), top.whole(), width.whole(1), height.whole(1)
    tolerance, fps, verbs = map(item.get, ("frame_tolerance", "fps", "verbs"))
    episode, camera, checked = map(item.get, ("episode", "camera", "checked"))
    return Clip(
        file=item.file.parent / item["file"].text(),
        labels=tuple(map(_label, item["events"].items())),
        place=item,
        crop=crop,
        frame_tolerance=tolerance.number(0) if tolerance else 0,
        fps=fps.frame_rate() if fps else None,
        verbs=tuple(verb.name() for verb in verbs.items()) if verbs else None,
        tags=tuple(str(tag.value) for tag in map(item.get, _TAGS) if tag),
        episode=episode.whole() if episode else None,
        camera=camera.name() if camera else None,
        checked=checked.flag() if checked else True,
    )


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
    return Label(
        verb=event["verb"].name(),
        args=args,
        first=first,
        last=last,
        has_extent=bool(start and end),
        optional=bool(optional and optional.flag()),
        box=tuple(share.number() for share in box.items(4)) if box else None,
        place=event,
    )
