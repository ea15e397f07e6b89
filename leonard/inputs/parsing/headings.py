"""What the headings of a table of boxes mean."""

import re

_AXES = {"x": ("left", "right"), "y": ("top", "bottom")}
_BOX = "(?:bb|bbox|box)?"
_CENTRE = "(?:c|center|centre|centroid|mid)"
_NUMBER = "(?:id|idx|index|number|num|no|nr)"
_PICTURE = "(?:frame|image|img|im|video)"

_MEANINGS = {
    "frame": [f"frame{_NUMBER}?", f"(?:image|img){_NUMBER}"],
    "id": [
        f"track(?:er|ing)?{_NUMBER}?",
        f"(?:object|obj|target|instance){_NUMBER}?",
        "id|identity",
    ],
    "name": ["(?:class|category|label|object|obj)name", "label", "name"],
    "class": [f"(?:class|cls|category){_NUMBER}?|label{_NUMBER}"],
    "confidence": ["conf|confidence|score"],
    **{
        meaning: [f"{_BOX}(?:{pattern})" for pattern in patterns]
        for x, (low, high) in _AXES.items()
        for meaning, patterns in {
            low: [f"{low}|{x}{low}|{x}min|min{x}|{x}tl|tl{x}|topleft{x}", f"{x}0", f"{x}1"],
            high: [f"{high}|{x}{high}|{x}max|max{x}|{x}br|br{x}|bottomright{x}", f"{x}2", f"{x}1"],
            f"centre {x}": [f"{_CENTRE}{x}|{x}{_CENTRE}"],
            x: [x],
        }.items()
    },
    "width": [f"{_BOX}(?:width|w)"],
    "height": [f"{_BOX}(?:height|h)"],
    "frame width": [f"{_PICTURE}(?:width|w)"],
    "frame height": [f"{_PICTURE}(?:height|h)"],
}
"""Patterns for each, the surest first. So `x1` is the left edge, unless `x0` already is."""

_UNNEEDED = re.compile(r"|unnamed\d+|index|z|visibility|vis")
"""The row numbers of pandas, and the last columns of MOT."""


def find_columns(header: list[str]) -> dict[str, int]:
    """The column of each meaning that the header has."""
    keys = [_key(heading) for heading in header]
    columns: dict[str, int] = {}
    for meaning, patterns in _MEANINGS.items():
        for pattern in patterns:
            for column, key in enumerate(keys):
                if re.fullmatch(pattern, key) and column not in columns.values():
                    columns.setdefault(meaning, column)
    return columns


def unused_headings(header: list[str], columns: dict[str, int]) -> list[str]:
    return [
        heading
        for column, heading in enumerate(header)
        if column not in columns.values() and not _UNNEEDED.fullmatch(_key(heading))
    ]


def _key(heading: str) -> str:
    """`Box width (px)` is `boxwidth`."""
    return re.sub(r"[\W_](?:px|pixels?)\W*$|[\W_]", "", heading.casefold())
