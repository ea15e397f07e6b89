"""Which frame and which object a mask shows, told from its path."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_OBJECT = re.compile(r"(?<![a-z])(?:obj|object|id|inst|instance|track)[ _-]?([0-9]{1,18})", re.I)
_NUMBER = re.compile(r"[0-9]{1,18}(?:\.[0-9]+)?")
_FILLER = re.compile(r"(?<![^\W\d_])(?:masks?|frame|seg)(?![^\W\d_])", re.I)


@dataclass(frozen=True)
class MaskName:
    frame: str
    identity: str | None = None
    label: str | None = None


def names_with_ids(paths: Sequence[str]) -> list[MaskName] | None:
    """For `frame_7_obj_2`, `obj2/00007`, `00007/id_2` and their like."""
    found = [match for path in paths if (match := _OBJECT.search(path))]
    frames = [_OBJECT.sub("", path, count=1).strip("/ _-") for path in paths]
    if len(found) < len(paths) or not all(map(_NUMBER.search, frames)):
        return None
    return [MaskName(frame, str(int(m[1]))) for frame, m in zip(frames, found, strict=True)]


def names_in_folders(paths: Sequence[str]) -> list[MaskName]:
    """For `2/00007` and `cup/00007`, and for `frame_7/2`."""
    pairs = [path.split("/") for path in paths]
    if all(re.match("frame", folder, re.I) for folder, _ in pairs):
        return [_named(folder, stem) for folder, stem in pairs]
    # The object's name may be repeated in its files.
    return [_named(stem if _is_id(own) else stem.replace(own, ""), own) for own, stem in pairs]


def names_in_a_grid(stems: Sequence[str]) -> list[MaskName] | None:
    """For `00007_2` and `cup_00007`. None unless some frame has several files."""
    numbers = [_NUMBER.findall(stem) for stem in stems]
    if len(set(map(len, numbers))) > 1 or not numbers[0]:
        return None
    varying = [column for column in zip(*numbers, strict=True) if len(set(column)) > 1]
    varying.sort(key=lambda column: -len(set(column)))
    if len(varying) == 2:
        frames, objects = varying
    elif len(varying) == 1:
        frames, objects = varying[0], tuple(_NUMBER.sub("", stem) for stem in stems)
    else:
        return None
    # Minutes and seconds vary too, but fill far less of their grid than frames and objects do.
    if len(stems) <= len(set(frames)) * 1.5 or len(stems) < len({*frames}) * len({*objects}) / 2:
        return None
    return [_named(frame, name) for frame, name in zip(frames, objects, strict=True)]


def _is_id(name: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,18}", name))


def _named(frame: str, name: str) -> MaskName:
    name = _FILLER.sub("", name).strip(" _-.") or name
    return MaskName(frame, str(int(name))) if _is_id(name) else MaskName(frame, label=name)
