"""Parts of a file that cannot be used, but are no reason to refuse the rest."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from leonard.common.errors import InputError
from leonard.common.warning_log import warn
from leonard.inputs.parsing.outlines import FlatShapeError


class Omissions:
    """Counted by kind, so that a thousand alike make one warning."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._firsts: dict[str, InputError] = {}

    def add(self, kind: str, problem: InputError) -> None:
        """`kind` starts with a noun in the singular, such as "row with no track id"."""
        self._counts[kind] += 1
        self._firsts.setdefault(kind, problem)

    @contextmanager
    def of_flat_shapes(self) -> Iterator[None]:
        try:
            yield
        except FlatShapeError as problem:
            self.add("shape with no area", problem)

    def report(self, anything_kept: bool) -> None:
        """If nothing else is there, the first of them is an error."""
        for kind, first in self._firsts.items():
            if not anything_kept:
                raise InputError(first.cause, first.file, first.place)
            count = self._counts[kind]
            what = f"1 {kind}" if count == 1 else f"{count:,} {kind.replace(' ', 's ', 1)}"
            where = "here" if count == 1 else "from here on"
            warn(str(InputError(f"left out {what} {where}", first.file, first.place)))
