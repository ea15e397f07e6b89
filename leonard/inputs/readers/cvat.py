"""CVAT's XML, version 1.1: "for video" with tracks and key frames, and "for images"."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path, PureWindowsPath
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException, ElementTree
from numpy.typing import NDArray

from leonard.common.errors import InputError
from leonard.common.fields import Field
from leonard.common.limits import MAX_COORDINATE, MAX_INTERPOLATED
from leonard.common.warning_log import warn
from leonard.inputs.parsing import outlines
from leonard.inputs.parsing.folders import last_number
from leonard.inputs.parsing.regions import runs_outline
from leonard.inputs.parsing.sizes import read_side
from leonard.inputs.readers.annotations import Annotated, Annotations
from leonard.inputs.readers.input_file import InputFile
from leonard_vision.tracks import Polygon
from leonard_vision.video.frame_names import natural_order

_WITH_AREA = ("box", "polygon", "ellipse", "mask")
_WITHOUT_AREA = ("polyline", "points", "skeleton", "cuboid")


@dataclass(frozen=True, eq=False)
class _Shape:
    """An element and its place, for errors."""

    element: Element
    place: Field

    def attribute(self, name: str, default: str | None = None) -> Field:
        value = self.element.get(name, default)
        if value is None:
            raise self.place.error(f"<{self.element.tag}> has no {name!r}")
        return Field(value, self.place.file, f"{self.place.place}, {name}")

    def numbers(self, *names: str) -> list[float]:
        return [self.attribute(name).parsed().number() for name in names]

    @property
    def outside(self) -> bool:
        return self.element.get("outside", "0").lower() in ("1", "true")

    @property
    def rotation(self) -> float:
        """Degrees clockwise about the shape's centre."""
        return self.attribute("rotation", "0").parsed().number()


_Keys = dict[int, _Shape]
"""A track's key frames."""


def read_cvat(source: InputFile) -> Annotations:
    file = source.path
    root = _parse(source.text, file)
    annotations = Annotations(file)
    step = _read_meta(root, annotations)
    tracks = [
        _Shape(element, Field(None, file, f"track {element.get('id', number)}"))
        for number, element in enumerate(root.iterfind("track"))
    ]
    if len({track.element.get("task_id") for track in tracks}) > 1:
        raise InputError("this file covers several tasks; export each by itself", file)
    listed = [
        (number, track, keys) for number, track in enumerate(tracks) if (keys := _key_frames(track))
    ]
    for *_, keys in listed:
        annotations.extend_to(max(keys) + (not keys[max(keys)].outside))
    keyed: list[tuple[Annotated, _Keys]] = []
    loose: dict[tuple[str, str | None], list[tuple[str, _Keys]]] = defaultdict(list)
    for number, track, keys in listed:
        identity, label = track.attribute("id", str(number)).name(), track.attribute("label").name()
        if _is_loose_shape(keys, step, annotations.frames):
            loose[label, track.element.get("group_id")].append((identity, keys))
        else:
            keyed.append((annotations.track(identity, label), keys))
    for (label, _), shapes in loose.items():
        keyed += [(annotations.track(key, label), keys) for key, keys in _joined(shapes, label)]
    between = sum(max(keys) - min(keys) + 1 - len(keys) for _, keys in keyed)
    Field(None, file).limit(between, MAX_INTERPOLATED, "outlines between key frames")
    for annotated, keys in keyed:
        _fill_track(annotations, annotated, keys)
    images = [
        _Shape(image, Field(None, file, f"image {image.get('id')}"))
        for image in root.iterfind("image")
    ]
    of_video = root.find("meta//original_size") is not None
    for image, frame in zip(images, _image_frames(images, of_video, annotations), strict=True):
        _read_image(image, frame, annotations)
    if images and not annotations.frame_names:
        annotations.step = step
    return annotations


def _parse(text: str, file: Path) -> Element:
    try:
        root = ElementTree.fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError("the XML declares entities, which are not expanded", file) from None
    except ParseError as failure:
        cause = f"not valid XML: {str(failure).partition(': line')[0]}"
        skipped = text[: len(text) - len(text.lstrip())].count("\n")
        raise InputError(cause, file, failure.position[0] + skipped) from None
    if root.tag != "annotations":
        raise InputError(f"this XML is <{root.tag}>, and not CVAT's <annotations>", file)
    return root


def _read_meta(root: Element, annotations: Annotations) -> int:
    """Returns how many of the video's frames there are to each that the task took."""

    def number(path: str) -> Field | None:
        text = root.findtext(f"meta//{path}", "").strip()
        return Field(text, annotations.file, f"<{path}>").parsed() if text else None

    version = root.findtext("version", "1.1").strip()
    if not version.startswith("1."):
        raise InputError(f"CVAT XML {version} is newer than 1.1, which is read", annotations.file)
    width, height = number("original_size/width"), number("original_size/height")
    if width and height:
        annotations.size = read_side(width), read_side(height)
    # Shapes bear the video's own frame numbers, even if the task took only some of its frames.
    start, size, stop = number("start_frame"), number("size"), number("stop_frame")
    annotations.extend_to((start.whole() if start else 0) + (size.whole() if size else 0))
    annotations.extend_to(stop.whole() + 1 if stop else 0)
    step = re.search(r"step\s*=\s*([1-9][0-9]{0,8})", root.findtext("meta//frame_filter", ""))
    return int(step[1]) if step else 1


def _shapes_with_area(parent: _Shape) -> list[Element]:
    for kind in _WITHOUT_AREA:
        if parent.element.find(kind) is not None:
            warn(f"{parent.place.file}: <{kind}> shapes give no outline, and are left out")
    return [element for element in parent.element if element.tag in _WITH_AREA]


def _key_frames(track: _Shape) -> _Keys:
    keys: _Keys = {}
    for element in _shapes_with_area(track):
        frame = _Shape(element, track.place).attribute("frame").parsed().whole()
        place = Field(None, track.place.file, f"{track.place.place}, frame {frame}")
        if frame not in keys or keys[frame].outside:
            keys[frame] = _Shape(element, place)
    return keys


def _is_loose_shape(keys: _Keys, step: int, frames: int) -> bool:
    """CVAT exports a shape that is in no track as a track of one frame. It closes that track in
    the task's next frame, unless that is the last frame or beyond it."""
    shown = [frame for frame in keys if not keys[frame].outside]
    return len(shown) == 1 and (shown[0] + step in keys or shown[0] + step >= frames - 1)


def _joined(shapes: list[tuple[str, _Keys]], label: str) -> list[tuple[str, _Keys]]:
    """The loose shapes of one label and group are one object, or several in a single frame."""
    shown = [(f, key) for _, keys in shapes for f, key in keys.items() if not key.outside]
    if len(dict(shown)) == 1:
        return shapes
    joined: _Keys = {}
    for frame, key in shown:
        if joined.setdefault(frame, key) is not key:
            raise key.place.error(
                f"two shapes in one frame are labelled {label!r} and are in no track, so they "
                "cannot be followed; give each object its own label, track or group"
            )
    closing = {frame: key for _, keys in shapes for frame, key in keys.items()}
    return [(shapes[0][0], closing | joined)]


def _fill_track(annotations: Annotations, track: Annotated, keys: _Keys) -> None:
    """As in CVAT, a shape moves evenly to the next, and the last stays until the end."""
    frames = sorted(keys)
    for first, stop in zip_longest(frames, frames[1:], fillvalue=annotations.frames):
        key, following = keys[first], keys.get(stop)
        if key.outside:
            continue
        outline = None
        with annotations.omissions.of_flat_shapes():
            outline = _outline(key)
        annotations.add(track, first, outline, key.place)
        if outline is None or stop == first + 1:
            continue
        moved = following and _between(key, following, stop - first)
        for frame in range(first + 1, stop):
            track.outlines[frame] = moved[frame - first - 1] if moved else outline


def _between(first: _Shape, second: _Shape, steps: int) -> list[Polygon]:
    """The outlines strictly between two key frames; none if the first is simply kept."""
    if "mask" in (first.element.tag, second.element.tag):
        return []
    try:
        start, end = _points(first), _points(second)
        outlines_at_keys = [
            outlines.convex_outline(points, second.place) for points in (start, end)
        ]
    except InputError as problem:
        if second.outside or isinstance(problem, outlines.FlatShapeError):
            return []
        raise
    turn = (second.rotation - first.rotation + 180) % 360 - 180
    if not turn and np.array_equal(start, end):
        return []
    made = []
    for share in (np.arange(1, steps) / steps).tolist():
        points = outlines.hull(start + (end - start) * share) if len(start) == len(end) else None
        if points is None:
            points = outlines.blend(outlines_at_keys[0], outlines_at_keys[1], share)
        made.append(outlines.rotated(points, first.rotation + turn * share))
    return made


def _image_frames(images: list[_Shape], of_video: bool, annotations: Annotations) -> list[int]:
    """Ids count the task's images, which CVAT sorts as text; their names say more."""
    ids = [image.attribute("id").parsed().whole() for image in images]
    names = [PureWindowsPath(image.element.get("name", "")).stem for image in images]
    numbers = [number for number in map(last_number, names) if number is not None]
    if len(set(names)) < len(images) or len(numbers) < len(images):
        return ids
    if of_video and all(name.startswith("frame_") for name in names):
        return numbers
    if not images or annotations.objects or sorted(ids) != list(range(len(ids))):
        return ids
    annotations.frame_names = sorted(names, key=natural_order(names))
    annotations.frames = len(names)
    places = {name: frame for frame, name in enumerate(annotations.frame_names)}
    return [places[name] for name in names]


def _read_image(image: _Shape, frame: int, annotations: Annotations) -> None:
    annotations.extend_to(frame + 1)
    annotations.size = (
        read_side(image.attribute("width").parsed()),
        read_side(image.attribute("height").parsed()),
    )
    for element in _shapes_with_area(image):
        shape = _Shape(element, image.place)
        track = annotations.track(element.get("group_id"), shape.attribute("label").name())
        with annotations.omissions.of_flat_shapes():
            annotations.add(track, frame, _outline(shape), shape.place)


def _outline(shape: _Shape) -> Polygon | None:
    if shape.element.tag == "mask":
        return _mask_outline(shape)
    return outlines.rotated(outlines.convex_outline(_points(shape), shape.place), shape.rotation)


def _points(shape: _Shape) -> NDArray[np.float64]:
    """Before rotation."""
    if shape.element.tag == "box":
        return outlines.box_points(*shape.numbers("xtl", "ytl", "xbr", "ybr"))
    if shape.element.tag == "ellipse":
        return outlines.ellipse_points(*shape.numbers("cx", "cy", "rx", "ry"))
    field = shape.attribute("points")
    try:
        pairs = [pair.split(",") for pair in field.text().strip("; \n").split(";")]
        return np.array([(float(x), float(y)) for x, y in pairs])
    except ValueError:
        raise field.expected("x0,y0;x1,y1;...") from None


def _mask_outline(shape: _Shape) -> Polygon | None:
    """Runs go along each row of the mask's own box."""
    width, height = (read_side(shape.attribute(side).parsed()) for side in ("width", "height"))
    left, top = shape.numbers("left", "top")
    shape.place.limit(max(abs(left), abs(top)), MAX_COORDINATE, "pixels from the origin")
    field = shape.attribute("rle")
    try:
        runs = [int(run) for run in field.text().split(",")]
    except ValueError:
        raise field.expected("run lengths with commas between") from None
    outline = runs_outline(runs, height, width, field)
    return None if outline is None else outline + np.array([left, top])
