"""Nouns from the pictures, by the image-text model."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from leonard.common.errors import InputError
from leonard.common.warning_log import warn
from leonard.inputs.options import InputOptions
from leonard.inputs.readers.clock import naming_the_movie
from leonard.values.facts import Facts
from leonard_vision.tracks import Track, Tracks

if TYPE_CHECKING:
    from leonard_vision.video.decoding import Movie

_Content = TypeVar("_Content", bound=Tracks | Facts)


def with_asked_nouns(
    content: _Content, pictures: Path | Callable[[], Movie] | None, options: InputOptions, name: str
) -> _Content | Tracks:
    """Unchanged unless the options ask for nouns."""
    if not options.nouns:
        return content
    if not isinstance(content, Tracks):
        raise InputError("--nouns and --words need outlines, and facts have none", name)
    if pictures is None:
        raise InputError("--nouns and --words need pictures; give them with --movie", name)
    things = [track for track in content.objects if not track.agent and track.name != "table"]
    if isinstance(pictures, Path):
        from leonard_vision.video.decoding import Movie

        with naming_the_movie(pictures):
            nouns = pictured_nouns(things, content, Movie(pictures), options.words, options)
    else:
        nouns = pictured_nouns(things, content, pictures(), options.words, options)
    objects = (replace(track, noun=nouns.get(track.name, track.noun)) for track in content.objects)
    return replace(content, objects=tuple(objects))


def pictured_nouns(
    things: Sequence[Track],
    tracks: Tracks,
    movie: Movie,
    words: Sequence[str],
    options: InputOptions,
) -> Mapping[str, str]:
    from leonard_vision.features.download import UnavailableError
    from leonard_vision.nouns.naming import name_things
    from leonard_vision.nouns.siglip import REPOSITORY

    try:
        return name_things(things, tracks, movie, words, options.settings.hints.model)
    except UnavailableError as error:
        warn(
            f"the model {REPOSITORY} could not be downloaded ({error}), so things keep their "
            f"colours; give a copy in DIR/{REPOSITORY.partition('/')[2]} with --model DIR"
        )
        return {}
