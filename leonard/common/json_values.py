"""Values as our JSON documents spell them."""

import json
from collections.abc import Sequence
from typing import Any


def plain(number: float) -> int | float:
    """A number as JSON should spell it: 30 rather than 30.0."""
    return int(number) if float(number).is_integer() else float(number)


def to_json(value: Any) -> str:
    """On one line, and in ASCII, which survives any console or redirection."""
    return json.dumps(value, allow_nan=False, check_circular=False)


def optional_members(**members: Sequence[object] | None) -> dict[str, Sequence[object]]:
    return {key: value for key, value in members.items() if value}
