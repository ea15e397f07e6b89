"""Altered copies of a labelled movie. A score that they lower was tuned to the originals."""

import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import cv2
import numpy as np
from cv2.typing import MatLike

from bench.labels import AGENT, ANY_OBJECT, TABLE, Clip
from leonard.report.h264 import Picture, write_h264
from leonard_vision.video.decoding import Movie

Frames = Iterator[tuple[float, Picture]]

HUE_SHIFT_DEGREES = 40  # enough to rename most colours, and to make skin not skin-coloured
TRIMMED = 3  # frames, from the start
NEARLY_LOSSLESS_CRF = 16
_UNDOING = {"pick_up": "put_down", "stack": "unstack", "assemble": "disassemble"}
OPPOSITES = {"move": "move", "push": "push", **_UNDOING, **{b: a for a, b in _UNDOING.items()}}


@dataclass(frozen=True)
class Variant:
    alter: Callable[[Frames], Frames]
    relabel: Callable[[Clip], Clip] = lambda clip: clip


def _each(change: Callable[[Picture], MatLike]) -> Callable[[Frames], Frames]:
    return lambda frames: ((at, np.asarray(change(picture), np.uint8)) for at, picture in frames)


def _shift_hue(picture: Picture) -> MatLike:
    hsv = cv2.cvtColor(picture, cv2.COLOR_BGR2HSV_FULL)
    hsv[..., 0] += np.uint8(HUE_SHIFT_DEGREES * 256 // 360)
    return cv2.cvtColor(hsv, cv2.COLOR_HSV2BGR_FULL)


def _reverse(frames: Frames) -> Frames:
    with tempfile.TemporaryFile() as spool:  # a movie's frames need not fit in memory
        places = []
        for seconds, picture in frames:
            places.append((seconds, spool.tell()))
            np.save(spool, picture)
        for seconds, place in reversed(places):
            spool.seek(place)
            yield places[-1][0] - seconds, np.load(spool)


def _labels_at_half_rate(clip: Clip) -> Clip:
    return {
        **clip,
        "fps": clip["fps"] / 2,
        "frame_tolerance": clip.get("frame_tolerance", 0) / 2,
        "events": [{**label, "frame": label["frame"] // 2} for label in clip["events"]],
    }


def _labels_backwards(clip: Clip) -> Clip:
    """A drop has no opposite, so drops are not scored."""
    events = [label.copy() for label in clip["events"] if label["verb"] in OPPOSITES]
    for label in events:
        label["verb"] = OPPOSITES[label["verb"]]
        label["frame"] = clip["frames"] - 1 - label["frame"]
        if label["verb"] == "move":
            agent, moved, origin, goal = label["args"]
            label["args"] = [agent, moved, goal, origin]
    verbs = [OPPOSITES[verb] for verb in clip.get("verbs", OPPOSITES) if verb in OPPOSITES]
    return {**clip, "verbs": verbs, "events": events}


def _labels_trimmed(clip: Clip) -> Clip:
    return {**clip, "events": [{**one, "frame": one["frame"] - TRIMMED} for one in clip["events"]]}


def _padded(picture: Picture) -> MatLike:
    bar = picture.shape[1] // 12 * 2
    return cv2.copyMakeBorder(picture, 0, 0, bar, bar, cv2.BORDER_CONSTANT, value=(0, 0, 0))


def _labels_without_colours(clip: Clip) -> Clip:
    events = [label.copy() for label in clip["events"]]
    for label in events:
        label["args"] = [name if name in (AGENT, TABLE) else ANY_OBJECT for name in label["args"]]
    return {**clip, "events": events}


VARIANTS = {
    "mirrored": Variant(_each(lambda picture: cv2.flip(picture, 1))),
    "trimmed": Variant(lambda frames: islice(frames, TRIMMED, None), _labels_trimmed),
    "padded": Variant(_each(_padded)),
    "half_size": Variant(
        _each(lambda picture: cv2.resize(picture, None, None, 0.5, 0.5, cv2.INTER_AREA))
    ),
    "half_rate": Variant(lambda frames: islice(frames, 0, None, 2), _labels_at_half_rate),
    "backwards": Variant(_reverse, _labels_backwards),
    "hue": Variant(_each(_shift_hue), _labels_without_colours),
    "darker": Variant(_each(lambda picture: cv2.convertScaleAbs(picture, alpha=0.6))),
    "brighter": Variant(_each(lambda picture: cv2.convertScaleAbs(picture, alpha=1.3))),
}


def make_variant(folder: Path, clip: Clip, name: str, cache: Path) -> tuple[Path, Clip]:
    """The altered movie, made unless the cache has it, and its labels."""
    source, variant = folder / clip["file"], VARIANTS[name]
    stat = source.stat()
    path = cache / name / f"{source.name}.{stat.st_size}-{stat.st_mtime_ns}.mp4"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        frames = variant.alter(Movie(source).frames())
        fps = variant.relabel({**clip, "frames": 0})["fps"]
        write_h264(unfinished, frames, fps, crf=NEARLY_LOSSLESS_CRF, preset="superfast")
        unfinished.replace(path)
    return path, variant.relabel({**clip, "frames": Movie(path).expected_frames or 0})
