"""How a batch tells its caller what is happening."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Protocol


class Listener(Protocol):
    def warning(self, message: str) -> None: ...

    def error(self, message: str) -> None: ...

    def note(self, message: str) -> None: ...

    def progress_bar(
        self, unit: str
    ) -> AbstractContextManager[Callable[[int, int | None], None]]: ...
