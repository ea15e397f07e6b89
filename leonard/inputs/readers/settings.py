"""The optional settings file, in TOML, by which users help with one scene."""

import re
import tomllib
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from leonard.common.errors import InputError, LimitError
from leonard.common.fields import Field
from leonard.common.limits import MAX_FRAME_SIDE, MAX_TRACKED_OBJECTS, too_deep
from leonard.common.text_files import composed, read_text
from leonard.values.agent_labels import is_agent_label
from leonard_vision.hints import Hints, Mark

VERSION = 1
_WAYS_TO_PICK = ("colour", "color", "point", "track")


@dataclass(frozen=True)
class Renaming:
    track: str
    """The id, label or name by which the input knows the object."""
    name: str
    agent: bool | None
    """None leaves it to the input and the name."""


@dataclass(frozen=True)
class Settings:
    hints: Hints = field(default_factory=Hints)
    renamings: tuple[Renaming, ...] = ()
    nouns: tuple[tuple[str, str], ...] = ()
    """Each noun or name, with the noun that the user would have for it."""


def load_settings(path: str | PathLike[str]) -> Settings:
    document = _parse(Path(path))
    if (stated := document.get("format")) and stated.value != f"leonard-settings/{VERSION}":
        raise stated.expected(f'"leonard-settings/{VERSION}" (a newer format needs an upgrade)')
    document.allow_only(("crop", "object", "nouns", "format"))
    listed = document.get("object")
    single = listed is not None and isinstance(listed.value, dict)
    items = [document["object"]] if single else document.items_of("object")
    document.limit(len(items), MAX_TRACKED_OBJECTS, "objects")
    picks = [_read_object(item) for item in items]
    names = [pick.name for pick in picks]
    for index, name in enumerate(names):
        if name in names[:index]:
            raise items[index].error(f"two objects are named {name!r}")
    crop = document.get("crop")
    marks = tuple(pick for pick in picks if isinstance(pick, Mark))
    renamings = tuple(pick for pick in picks if isinstance(pick, Renaming))
    table = document.get("nouns")
    nouns = tuple((composed(key), table[key].name()) for key in table.mapping()) if table else ()
    return Settings(Hints(_read_crop(crop) if crop else None, marks), renamings, nouns)


def _parse(path: Path) -> Field:
    try:
        return Field(tomllib.loads(read_text(path)), path)
    except RecursionError:
        raise LimitError(too_deep("TOML"), path) from None
    except ValueError as failure:
        cause, _, where = str(failure).partition(" (at ")
        place = ":".join(re.findall(r"\d+", where)) or None
        raise InputError(f"not valid TOML: {cause[0].lower()}{cause[1:]}", path, place) from None


def _read_crop(crop: Field) -> tuple[int, int, int, int]:
    if len(crop.sequence()) != 4:
        raise crop.expected("[left, top, width, height]")
    left, top, width, height = (item.whole(least=n // 2) for n, item in enumerate(crop.items()))
    crop.limit(max(left + width, top + height), MAX_FRAME_SIDE, "pixels along a side of the frame")
    return left, top, width, height


def _read_object(item: Field) -> Mark | Renaming:
    item.allow_only(("name", "agent", *_WAYS_TO_PICK, "frame"))
    agent = item["agent"].flag() if item.get("agent") else None
    name = "hand" if agent and not item.get("name") else item["name"].name()
    ways = [way for way in _WAYS_TO_PICK if item.get(way)]
    if len(ways) != 1:
        raise item.error(f"pick out {name!r} by exactly one of colour, point and track")
    picked, frame = item[ways[0]], item.get("frame")
    if frame and ways != ["point"]:
        raise frame.error("a frame goes only with a point")
    if ways == ["track"]:
        return Renaming(picked.identity(), name, agent)
    agent = is_agent_label(name) if agent is None else agent
    if ways != ["point"]:
        return Mark(name, agent, colour=_read_colour(picked))
    x, y = (value.number(least=0) for value in picked.items(2))
    picked.limit(max(x, y), MAX_FRAME_SIDE, "pixels from the origin")
    return Mark(name, agent, point=(x, y), frame=frame.whole() if frame else 0)


def _read_colour(colour: Field) -> tuple[int, int, int]:
    wanted = 'a colour such as "orange", "#e07020" or [224, 112, 32]'
    if isinstance(colour.value, str):
        from PIL.ImageColor import getrgb

        try:
            red, green, blue = getrgb(colour.value.strip())[:3]
        except ValueError:
            raise colour.expected(wanted) from None
    elif isinstance(colour.value, list):
        red, green, blue = (part.whole() for part in colour.items(3))
    else:
        raise colour.expected(wanted)
    if max(red, green, blue) > 255:
        raise colour.error("red, green and blue each go from 0 to 255")
    return red, green, blue
