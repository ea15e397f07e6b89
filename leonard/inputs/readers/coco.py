"""COCO JSON whose annotations have track ids, and its video relative, YouTube-VIS."""

from collections.abc import Iterable
from pathlib import PureWindowsPath
from typing import TypeVar

import numpy as np

from leonard.common.fields import Field
from leonard.inputs.parsing.outlines import box_outline, convex_outline
from leonard.inputs.parsing.regions import runs_outline
from leonard.inputs.parsing.sizes import read_side
from leonard.inputs.readers.annotations import Annotated, Annotations
from leonard.inputs.readers.input_file import InputFile
from leonard_vision.tracks import Polygon
from leonard_vision.video.frame_names import natural_order

_T = TypeVar("_T")
_TRACK_KEYS = ("track_id", "instance_id", "tracking_id", "object_id")
_UNTRACKED = "-1"
_FRAME_KEYS = ("frame_index", "frame_id")
_LONGEST_COUNT_BITS = 40


def read_coco(source: InputFile) -> Annotations | None:
    document = source.document
    if not _has(document, "images", "annotations"):
        return None
    images = _in_order(document["images"].items())
    _require_one_video(document, (image.get("video_id") for image in images))
    frames = {image["id"].identity(): frame for frame, image in enumerate(images)}
    if len(frames) < len(images):
        raise document["images"].error("two images have the same id")
    annotations = Annotations(document.file, len(images), frame_names=list(map(_stem, images)))
    for described in (*images[:1], *document.items_of("videos")[:1]):
        _read_size_and_rate(described, annotations)
    labels = _read_categories(document)
    items = [
        (item, _track_id(item), _label(item, labels)) for item in document["annotations"].items()
    ]
    tracked = {label for _, identity, label in items if identity not in (None, _UNTRACKED)}
    for item, identity, label in items:
        frame = _look_up(frames, item["image_id"], "image")
        # A label that is never tracked, as a table may not be, is followed as one object.
        if (identity == _UNTRACKED and tracked) or (identity is None and label in tracked):
            annotations.leave_out_untracked(item)
            continue
        identity = None if identity == _UNTRACKED else identity
        if identity is None and label is None:
            raise item.error("'track_id' is missing")
        track = annotations.track(identity, label)
        _note_score(track, item)
        with annotations.omissions.of_flat_shapes():
            outline = _outline(item.get("segmentation"), item.get("bbox"))
            annotations.add(track, frame, outline, item)
    _join_relabelled(annotations)
    return annotations


def read_youtube_vis(source: InputFile) -> Annotations | None:
    """Either a label file, or a bare list of predictions."""
    document = source.document
    bare = isinstance(document.value, list)
    if bare and not any(
        isinstance(item, dict) and "segmentations" in item for item in document.value
    ):
        return None
    if not bare and not _has(document, "videos", "annotations"):
        return None
    items = document.items() if bare else document["annotations"].items()
    videos = [] if bare else document.items_of("videos")
    _require_one_video(document, (item.get("video_id") for item in items))
    labels = {} if bare else _read_categories(document)
    annotations = Annotations(document.file)
    if videos:
        wanted = items[0].get("video_id") if items else None
        by_id = {video["id"].identity(): video for video in videos}
        video = _look_up(by_id, wanted, "video") if wanted else videos[0]
        _read_size_and_rate(video, annotations)
        length = video.get("length")
        names = [PureWindowsPath(name.text()).stem for name in video.items_of("file_names")]
        annotations.extend_to(length.whole() if length else len(names))
        annotations.frame_names = names if len(names) == annotations.frames else []
    for number, item in enumerate(items, 1):
        identity = item["id"].identity() if item.get("id") else str(number)
        track = annotations.track(identity, _label(item, labels))
        _note_score(track, item)
        shapes, boxes = (_per_frame(item, key, annotations) for key in ("segmentations", "bboxes"))
        for frame in sorted(shapes.keys() | boxes.keys()):
            with annotations.omissions.of_flat_shapes():
                annotations.add(track, frame, _outline(shapes.get(frame), boxes.get(frame)), item)
    return annotations


def _has(document: Field, *keys: str) -> bool:
    return isinstance(document.value, dict) and all(map(document.get, keys))


def _note_score(track: Annotated, item: Field) -> None:
    if score := item.get("score"):
        track.note_score(score.number(), item)


def _per_frame(item: Field, key: str, annotations: Annotations) -> dict[int, Field]:
    entries = item.items_of(key)
    annotations.extend_to(annotations.frames or len(entries))
    if entries and len(entries) != annotations.frames:
        raise item[key].error(f"{len(entries)} entries are given for {annotations.frames} frames")
    return {frame: entry for frame, entry in enumerate(entries) if entry.value is not None}


def _join_relabelled(annotations: Annotations) -> None:
    """One id under two labels is one object about which a detector changed its mind, unless both
    are in one frame: some data sets number the tracks of each class apart."""
    firsts: dict[str, Annotated] = {}
    for (identity, label), track in list(annotations.objects.items()):
        first = track if identity is None else firsts.setdefault(identity, track)
        if first is not track and first.outlines.keys().isdisjoint(track.outlines):
            first.outlines |= annotations.objects.pop((identity, label)).outlines
            if track.best_score:
                first.note_score(track.best_score.value, track.best_score)


def _in_order(images: list[Field]) -> list[Field]:
    key = next((key for key in _FRAME_KEYS if all(image.get(key) for image in images)), None)
    if key:
        return sorted(images, key=lambda image: image[key].whole())
    order = natural_order(map(_stem, images))
    return sorted(images, key=lambda image: (order(_stem(image)), image["id"].identity()))


def _stem(image: Field) -> str:
    name = image.get("file_name")
    return PureWindowsPath(name.text()).stem if name else image["id"].identity()


def _require_one_video(document: Field, ids: Iterable[Field | None]) -> None:
    videos = {field.identity() for field in ids if field}
    if len(videos) > 1:
        raise document.error(f"this file covers {len(videos)} videos; keep one in each file")


def _read_size_and_rate(described: Field, annotations: Annotations) -> None:
    if described.get("width") and described.get("height"):
        annotations.size = read_side(described["width"]), read_side(described["height"])
    if fps := described.get("fps"):
        annotations.fps = fps.frame_rate()


def _read_categories(document: Field) -> dict[str, str]:
    return {item["id"].identity(): item["name"].name() for item in document.items_of("categories")}


def _label(item: Field, labels: dict[str, str]) -> str | None:
    category = item.get("category_id")
    return _look_up(labels, category, "category") if category and labels else None


def _look_up(table: dict[str, _T], key: Field, what: str) -> _T:
    if key.identity() not in table:
        raise key.error(f"no {what} has the id {key.identity()}")
    return table[key.identity()]


def _track_id(item: Field) -> str | None:
    """CVAT keeps it among the attributes."""
    attributes = item.get("attributes")
    holders = [item, attributes] if attributes and isinstance(attributes.value, dict) else [item]
    found = (holder.get(key) for key in _TRACK_KEYS for holder in holders)
    ids = [field.identity() for field in found if field]
    return min(ids, key=lambda identity: identity == _UNTRACKED, default=None)


def _outline(segmentation: Field | None, box: Field | None) -> Polygon | None:
    if segmentation and isinstance(segmentation.value, dict):
        return _run_length_outline(segmentation)
    if segmentation and segmentation.value not in ([], [[]]):
        return _polygons_outline(segmentation)
    if box and box.value not in ([], [0, 0, 0, 0]):  # the box of an empty mask
        left, top, width, height = (value.number() for value in box.items(4))
        return box_outline(left, top, width, height, box)
    return None


def _polygons_outline(segmentation: Field) -> Polygon:
    """Each piece is a flat list: x, y, x, y..."""
    nested = isinstance(segmentation.sequence()[0], list)
    numbers: list[float] = []
    for piece in segmentation.items() if nested else [segmentation]:
        if len(piece.sequence()) % 2:
            raise piece.error(f"a polygon needs pairs of numbers, and has {len(piece.value)}")
        numbers += [value.number() for value in piece.items()]
    return convex_outline(np.array(numbers).reshape(-1, 2), segmentation)


def _run_length_outline(segmentation: Field) -> Polygon | None:
    """Runs go down each column in turn."""
    height, width = map(read_side, segmentation["size"].items(2))
    counts = segmentation["counts"]
    packed = isinstance(counts.value, str)
    runs = _unpack_counts(counts) if packed else [count.whole() for count in counts.items()]
    outline = runs_outline(runs, width, height, counts)
    return None if outline is None else outline[:, ::-1].copy()


def _unpack_counts(counts: Field) -> list[int]:
    """Each character, less 48, is five bits of a signed number, lowest first, and a sixth that
    says more follow. From the fourth number on, each is a difference from the last but one."""
    runs: list[int] = []
    number = bits = 0
    for character in counts.text():
        code = ord(character) - 48
        if not 0 <= code < 64 or bits > _LONGEST_COUNT_BITS:
            raise counts.error("these are not COCO's compressed run lengths")
        number += code % 32 << bits
        bits += 5
        if code < 32:
            number -= (code >= 16) << bits
            runs.append(number + (runs[-2] if len(runs) > 2 else 0))
            number = bits = 0
    return runs
