"""Which of a data set's cameras to look through."""

import re
from collections.abc import Callable

from leonard.common.errors import InputError
from leonard.common.fields import Field, suggestion
from leonard.common.warning_log import warn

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


def choose_camera(
    cameras: list[str], asked: str | None, is_present: Callable[[str], bool], dataset: str
) -> str:
    """The one asked for, by its key or the key's end; or else the first fixed one that is there."""
    if not cameras:
        raise InputError("the data set has no colour camera", dataset)
    if asked is not None:
        named = [asked] if asked in cameras else [c for c in cameras if c.endswith(f".{asked}")]
        if len(named) != 1:
            hint = suggestion(asked, cameras) or f"; the cameras are {', '.join(cameras)}"
            raise InputError(f"{asked!r} does not name one camera{hint}", dataset)
        candidates = named
    else:
        fixed = [camera for camera in cameras if not _ON_THE_ARM.search(camera.lower())]
        # Depth may be stored as a colour picture, and then only its name tells.
        candidates = [camera for camera in fixed if not _DEPTH.search(camera.lower())] or fixed
    for place, camera in enumerate(candidates):
        if is_present(camera):
            if place:
                warn(f"{dataset}: using {camera}, as {', '.join(candidates[:place])} has no videos")
            return camera
    cause = (
        f"the videos of {', '.join(candidates)} are missing"
        if candidates
        else "every camera seems to ride on the arm, and a fixed one is needed"
    )
    others = [camera for camera in cameras if camera not in candidates and is_present(camera)]
    raise InputError(cause + f"; --camera can choose {', '.join(others)}" * bool(others), dataset)
