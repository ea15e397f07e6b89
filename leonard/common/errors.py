"""Every error a user can cause is a LeonardError."""

from os import PathLike


class LeonardError(Exception):
    """Something could not be used. Its text is `file:place: cause`."""

    def __init__(
        self, cause: str, file: str | PathLike[str] | None = None, place: str | int | None = None
    ) -> None:
        super().__init__(cause, file, place)
        self.cause = cause
        self.file = file
        self.place = place

    def __str__(self) -> str:
        where = ":".join(str(part) for part in (self.file, self.place) if part is not None)
        return f"{where}: {self.cause}" if where else self.cause


class InputError(LeonardError):
    """A movie, tracks, facts or settings file cannot be used."""


class LexiconError(LeonardError):
    """A lexicon cannot be used."""


class TheoryError(LeonardError):
    """A theory or rules file cannot be used, or leaves a scene with no model."""


class LimitError(LeonardError):
    """An input, or the work it asks for, is beyond a stated limit."""


class OutputError(LeonardError):
    """A result cannot be written."""
