"""What other systems do for a command, and Windows leaves to it."""

import glob
import os
from collections.abc import Iterable

SHELL_EXPANDS_WILDCARDS = os.name != "nt"


def expand_wildcards(words: Iterable[str]) -> list[str]:
    """A pattern that matches nothing is kept, so that the error names it."""
    if SHELL_EXPANDS_WILDCARDS:
        return list(words)
    # On Windows only * and ? are wildcards; brackets are common in names.
    return [
        name for word in words for name in sorted(glob.glob(word.replace("[", "[[]"))) or [word]
    ]


def relative_path(path: str, start: str | os.PathLike[str]) -> str:
    """Absolute if the two are on different drives, where no relative path exists."""
    try:
        return os.path.relpath(path, start)
    except ValueError:
        return os.path.abspath(path)
