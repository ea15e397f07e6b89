"""What the user says about an input, checked."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from leonard.common.errors import InputError
from leonard.common.limits import MAX_FPS, MIN_FPS
from leonard.common.text_files import composed
from leonard.inputs.readers.settings import Settings, load_settings

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class InputOptions:
    settings: Settings = field(default_factory=Settings)
    agents: tuple[str, ...] = ()
    movie: Path | None = None
    fps: float | None = None
    cache: Path | None = field(default=None, repr=False)
    """The folder in which tracks are kept. It changes no result, so fingerprints leave it out."""
    nouns: bool = False
    words: tuple[str, ...] = ()
    """The nouns to choose among; with none, the built-in ones."""

    def with_hints(self, **changes: Any) -> "InputOptions":
        """With some of the hints for vision changed."""
        hints = replace(self.settings.hints, **changes)
        return replace(self, settings=replace(self.settings, hints=hints))


def input_options(
    settings: FilePath | Settings | None,
    agents: Sequence[str],
    movie: FilePath | None,
    fps: float | None,
    features: str | None = None,
    model: FilePath | None = None,
    cache: FilePath | None = None,
    nouns: bool = False,
    words: str | Sequence[str] = (),
) -> InputOptions:
    if fps is not None and not (hasattr(fps, "__float__") and MIN_FPS <= fps <= MAX_FPS):
        raise InputError(f"the frame rate, fps, must be a positive number, not {fps!r}")
    if not isinstance(settings, Settings):
        settings = Settings() if settings is None else load_settings(settings)
    names = tuple(composed(str(name)) for name in ([agents] if isinstance(agents, str) else agents))
    footage = None if movie is None else as_path(movie)
    # Folders are made absolute, since a cluster's workers run elsewhere.
    kept = None if cache is None else as_path(cache).absolute()
    given = listed(words.split(",") if isinstance(words, str) else words, "words")
    choices = tuple(dict.fromkeys(" ".join(word.split()) for word in given))
    wants_nouns = bool(nouns or choices)
    options = InputOptions(settings, names, footage, fps and float(fps), kept, wants_nouns, choices)
    if features is not None:
        if features not in ("learned", "colour"):
            raise InputError(f"features must be 'learned' or 'colour', not {features!r}")
        options = options.with_hints(features=features)
    if model is not None:
        if not os.path.isdir(as_path(model)):
            raise InputError("the model must be a folder with the backbone's weights", model)
        options = options.with_hints(model=Path(model).absolute())
    return options


def listed(given: object, argument: str) -> tuple[str, ...]:
    """From one string or several."""
    items = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
    if not all(isinstance(item, str) and item.strip() for item in items):
        raise InputError(
            f"{argument} must be a string or a list of strings, none empty, not {given!r}"
        )
    return tuple(composed(str(item).strip()) for item in items)


def as_path(name: FilePath) -> Path:
    """An unset shell variable must not come to mean the current folder."""
    if not os.fspath(name):
        raise InputError("the name of an input is empty")
    return Path(name)
