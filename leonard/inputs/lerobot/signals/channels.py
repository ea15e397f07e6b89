"""What each recorded number is, as far as its name says."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from leonard.common.errors import InputError
from leonard.common.fields import Field, suggestion
from leonard.inputs.lerobot.signals.robot import Columns

MOST_CHANNELS = 256  # a wider column is a picture or a cloud of points
_BOOKKEEPING = re.compile(r"timestamp|(.*[._])?index|(next|annotation)\..*|.*reward.*|is_\w+")
_NUMBER = re.compile("float|u?int|bool")


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{words})\b")


_GRIPPER = _any_of("grippers?|grip|grasp|jaws?|claws?|effector position|suction|vacuum")
_FINGER = _any_of("fingers?|thumb|index|middle|ring|pinky|little")
_COMMAND = _any_of("actions?|command(ed)?|cmd|target|goal|leader|master")
_NO_POSITION = _any_of(
    r"q?vel\w*|speed|acc\w*|efforts?|forces?|torques?|current|load|touch|tactile|temp\w*|delta"
)
_IN_SPACE = _any_of(r"[xyz]|[qr][xyzw]|xyz|pose|quat\w*|euler|matrix|orientation|cartesian")
_TURN = _any_of(r"rot\w*|quat\w*|euler|orientation|axis|roll|pitch|yaw")
_HAND_PLACE = _any_of("eef?|tcp|cartesian|end|xyz")
_NOT_THE_ARM = _any_of("base|head|neck|leg|hip|knee|ankle|camera|cam|object|obj|env|environment")
_SIDE = re.compile(r"\b(left|right|[lr])\b|\b(?:robot|arm) (\d)\b")
_ONE_FINGER = re.compile("(left|right) finger|finger (left|right)")  # of a jaw, and not of an arm
_SAYS_NOTHING = re.compile(r"(?:(?:motor|joint|j|q|dim|state|actions?|axis) ?)*\d*")


@dataclass(frozen=True)
class Channel:
    column: str
    place: int
    name: str
    """Empty if the data set gives none."""

    @cached_property
    def words(self) -> str:
        return _words(f"{self.column} {self.name}")

    @property
    def is_command(self) -> bool:
        return bool(_COMMAND.search(self.words))

    @property
    def is_position(self) -> bool:
        return not _NO_POSITION.search(self.words)

    @property
    def is_unnamed(self) -> bool:
        return bool(_SAYS_NOTHING.fullmatch(_words(self.name)))

    @property
    def is_gripper(self) -> bool:
        """A hand's roll or a gripper's x is where it is, and not how far it is open."""
        # The last channel of a pose may be the gripper.
        words = own if _GRIPPER.search(own := _words(self.name)) else self.words
        if not self.is_position or _IN_SPACE.search(words):
            return False
        if _FINGER.search(words):
            return True
        named = _GRIPPER.search(words) or re.search(r"\bhand\b(?! pos)", words)
        return bool(named) and not _TURN.search(words) and "wrist" not in words

    @property
    def is_arm(self) -> bool:
        return self.is_position and not (self.is_gripper or _NOT_THE_ARM.search(self.words))

    @property
    def axis(self) -> str | None:
        """x, y or z, if it is a coordinate of the hand."""
        if not self.is_arm or _TURN.search(self.words):
            return None
        if found := re.search(r"\b[xyz]\b", _words(self.name)):
            return found[0]
        placed = _HAND_PLACE.search(self.words) and re.search("pos|xyz", self.words)
        return "xyz"[self.place] if placed and self.is_unnamed and self.place < 3 else None

    @property
    def side(self) -> str:
        """Which arm it is of; empty if the name does not say."""
        found = _SIDE.search(_ONE_FINGER.sub("", self.words))
        side = (found[1] or f"arm{found[2]}") if found else ""
        return {"l": "left", "r": "right"}.get(side, side)

    @property
    def direction(self) -> int:
        """1 if more is wider, -1 if less is, and 0 if the name does not say."""
        # `.pos` is lerobot's name for a motor, which its calibration counts up from shut.
        wider = re.search("open|width|aperture", self.words) or self.name.endswith("gripper.pos")
        return bool(wider) - bool(re.search(r"clos|suction|vacuum", self.words))

    def __str__(self) -> str:
        return f"{self.column}:{self.name or self.place}"


def _words(name: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", name)
    return " ".join(re.findall(r"[a-z]+|\d+", spaced.lower()))


def numeric_columns(features: Field) -> dict[str, list[str]]:
    """Those that may hold a robot's signals, each with the names that it lists."""
    columns = {}
    for column in features.mapping():
        feature = features[column].mapping()
        shape = feature.get("shape")
        sides = [side for side in shape if isinstance(side, int)] if isinstance(shape, list) else []
        numeric = _NUMBER.match(str(feature.get("dtype"))) and math.prod(sides) <= MOST_CHANNELS
        if numeric and not _BOOKKEEPING.fullmatch(column):
            columns[column] = list(_flattened(feature.get("names")))
    return columns


def _flattened(names: object) -> Iterator[str]:
    """They may be nested, as in {"motors": [...]}, or be the keys of their places."""
    if isinstance(names, dict):
        numbered = all(isinstance(place, int) for place in names.values())
        names = sorted(names, key=names.__getitem__) if numbered else list(names.values())
    if isinstance(names, list):
        for name in names:
            yield from _flattened(name)
    elif names is not None:
        yield str(names)


def list_channels(names: dict[str, list[str]], columns: Columns) -> list[Channel]:
    """The table says how many there are, since shapes and lists of names are often wrong."""
    return [
        Channel(column, place, names[column][place] if len(names[column]) == width else "")
        for column in names
        if column in columns
        for width in [columns[column].shape[1]]
        for place in range(width)
    ]


def asked_channels(asked: str, channels: Sequence[Channel], dataset: str) -> list[Channel]:
    """From `KEY` or `KEY:CHANNEL`, where the channel is a name or a number."""
    keys = list(dict.fromkeys(channel.column for channel in channels))
    key, _, wanted = (asked, "", "") if asked in keys or ":" not in asked else asked.rpartition(":")
    if key not in keys:
        hint = suggestion(key, keys) or f"; those are: {', '.join(keys) or 'none'}"
        raise InputError(f"--gripper: {key!r} is no column of numbers{hint}", dataset)
    own = [channel for channel in channels if channel.column == key]
    if wanted:
        found = [
            one for one in own if wanted in (one.name, str(one.place), str(one.place - len(own)))
        ]
    else:
        found = own if len(own) == 1 else [one for one in own if one.is_gripper]
    if not found:
        listed = ", ".join(one.name or str(one.place) for one in own)
        cause = f"has no channel {wanted!r}" if wanted else f"needs a channel, as in {own[-1]}"
        raise InputError(f"--gripper: {key} {cause}; its channels are {listed}", dataset)
    return found
