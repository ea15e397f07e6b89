"""Which of a data set's cameras to look through."""

import re
from collections.abc import Mapping, Sequence

from leonard.common.errors import InputError
from leonard.common.fields import Field, suggestion
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.viewpoints import Viewpoint, viewpoint

NONE = "none"
"""What a user says to do without a camera, or without a gripper."""

_ON_THE_ARM = re.compile(r"wrist|gripper|hand(?!le)|(?<![a-z])(?:arm|eef?)(?![a-z])|end_?effector")
_DEPTH = re.compile("depth(?!.*(?:rgb|colou?r))")


def cameras_of(features: Field) -> list[str]:
    """Those that record colour, in the order listed."""
    return [
        key
        for key in features.mapping()
        if features[key]["dtype"].value in ("video", "image") and not _is_depth(key, features[key])
    ]


def _is_depth(key: str, feature: Field) -> bool:
    info = feature.get("info") or feature.get("video_info")
    flags = info.mapping() if info else {}
    stated = [flags[name] for name in ("is_depth_map", "video.is_depth_map") if name in flags]
    return any(stated) if stated else bool(_DEPTH.search(key.lower()))


def named_camera(cameras: list[str], asked: str, dataset: str) -> str:
    """By its key, or the key's end."""
    named = [asked] if asked in cameras else [c for c in cameras if c.endswith(f".{asked}")]
    if len(named) != 1:
        hint = suggestion(asked, cameras) or f"; the cameras are {', '.join([*cameras, NONE])}"
        raise InputError(f"{asked!r} does not name one camera{hint}", dataset)
    return named[0]


def choose_camera(filmed: Mapping[str, Sequence[Episode]]) -> tuple[str, Viewpoint]:
    """From each camera's episodes that have pictures. Names only settle a tie."""

    def rank(camera: str) -> tuple[bool, int, bool]:
        # Depth may be stored as a colour picture, and then only its name tells.
        name = camera.lower()
        return bool(_DEPTH.search(name)), -len(filmed[camera]), bool(_ON_THE_ARM.search(name))

    views = {}
    for camera in sorted(filmed, key=rank):
        views[camera] = viewpoint(filmed[camera])
        if views[camera] is Viewpoint.FIXED:
            break
    return min(views.items(), key=lambda item: item[1])
