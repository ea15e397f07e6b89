"""What the names of files, one for each frame, say of their order and their times."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from statistics import median

IMAGE_SUFFIXES = frozenset({".bmp", ".jpeg", ".jpg", ".png", ".ppm", ".tif", ".tiff", ".webp"})
SLOWEST_FPS, FASTEST_FPS = 1, 240  # names that would give another rate are not in seconds

_NUMBERS = re.compile(r"([0-9]{1,30}(?:\.[0-9]{1,30})*)")

NameKey = list[str | tuple[Decimal, ...]]


def natural_order(names: Iterable[str]) -> Callable[[str], NameKey]:
    """A key that sorts these names by their numbers: 2 before 10, and 8.55 before 8.6."""
    decimal = _have_decimals(names)

    def numbers(text: str) -> tuple[Decimal, ...]:
        whole = decimal and text.count(".") == 1
        return (Decimal(text),) if whole else tuple(map(Decimal, text.split(".")))

    def key(name: str) -> NameKey:
        parts = _NUMBERS.split(name.casefold())
        return [numbers(part) if index % 2 else part for index, part in enumerate(parts)]

    return key


def in_natural_order(files: Sequence[Path]) -> list[Path]:
    key = natural_order(file.stem for file in files)
    return sorted(files, key=lambda file: (key(file.stem), file.name))


def seconds_in_names(names: Sequence[str]) -> list[float] | None:
    """From the first, if these sorted names are times in seconds such as 8.5 or t_8.55."""
    parts = [_NUMBERS.split(name) for name in names]
    if len(names) < 2 or any(len(split) != 3 or split[1].count(".") > 1 for split in parts):
        return None
    if not _have_decimals(names):
        return None
    stamps = [Decimal(split[1]) for split in parts]
    steps = [later - earlier for earlier, later in pairwise(stamps)]
    if min(steps) <= 0 or not SLOWEST_FPS <= 1 / median(steps) <= FASTEST_FPS:
        return None
    return [float(stamp - stamps[0]) for stamp in stamps]


def _have_decimals(names: Iterable[str]) -> bool:
    """In take1.9 and take1.10 the point starts a count: only padding ends a fraction with 0."""
    numbers = (number.split(".") for name in names for number in _NUMBERS.findall(name))
    fractions = {parts[1] for parts in numbers if len(parts) == 2}
    padded = len(set(map(len, fractions))) == 1
    counted = any(len(fraction) > 1 and fraction.endswith("0") for fraction in fractions)
    return bool(fractions) and (padded or not counted)
