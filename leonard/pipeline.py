"""From an input to its events: movie, tracks, models, facts, events."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from leonard.confidence import check_threshold, sure_enough, warn_of_near_misses
from leonard.datasets.episode import Episode, is_dataset
from leonard.errors import InputError, TheoryError
from leonard.facts import Facts
from leonard.formats.readers.settings import Settings, load_settings
from leonard.formats.readers.typos import warn_of_slips
from leonard.limits import MAX_FPS, MIN_FPS
from leonard.logic import Lexicon, infer, load_lexicon
from leonard.observation import Guidance, Progress, observe
from leonard.result import Result
from leonard.text_files import composed
from leonard.warning_log import warn, warning_log
from leonard_vision.tracks import Tracks

if TYPE_CHECKING:
    from leonard.reconstruction import Reconstruction, Theory

FilePath = str | os.PathLike[str]


def recognize(
    source: FilePath | Episode | Tracks | Facts | Iterable[Any],
    lexicon: FilePath | Lexicon = "default",
    theory: FilePath | Theory = "default",
    *,
    rules: Sequence[FilePath] = (),
    friction: float | None = None,
    settings: FilePath | Settings | None = None,
    agents: Sequence[str] = (),
    movie: FilePath | None = None,
    fps: float | None = None,
    features: Literal["learned", "colour"] | None = None,
    model: FilePath | None = None,
    cache: FilePath | None = None,
    min_confidence: float = 0,
    episode: int | None = None,
    camera: str | None = None,
    progress: Progress | None = None,
) -> Result:
    """Say what was done in a movie, a folder of frames, or a file of tracks or facts.

    `source` may also be `Tracks`, `Facts`, or frames as RGB arrays, which need `fps`; or the
    folder of a LeRobot data set, which needs `episode`.
    The options are those of the command line. `progress(done, total)` is called as a movie's
    frames are read. Anything that cannot be used raises a LeonardError.
    """
    with warning_log() as warnings:
        verbs = lexicon if isinstance(lexicon, Lexicon) else load_lexicon(os.fspath(lexicon))
        physics = custom_theory(theory, rules)
        guidance = make_guidance(settings, agents, movie, fps, features, model, cache)
        check_threshold(min_confidence)

        if episode is not None or camera is not None:
            source = find_episode(source, episode, camera)
        if isinstance(source, str | os.PathLike | Episode):
            name = str(source) if isinstance(source, Episode) else os.fspath(source)
            observed, footage = observe(as_input(source), guidance, progress)
        else:
            from leonard.memory.observation import observe_in_memory, source_name

            name = source_name(source)
            observed, footage = observe_in_memory(source, guidance, progress), guidance.movie
        facts, reconstruction = interpret(observed, physics, friction)
        events = infer(verbs, facts)

        if reconstruction is None:
            warn_of_slips(facts, verbs, bool(events))
        else:
            _warn_of_unshown(verbs, reconstruction)
            warn_of_near_misses(list(reconstruction.appraiser.passed_over()))
            for event in events:
                event.confidence = reconstruction.appraise(event).confidence
        events = sure_enough(events, min_confidence)
    return Result(
        source=name,
        facts=facts,
        events=events,
        lexicon=verbs,
        tracks=observed if isinstance(observed, Tracks) else None,
        models=reconstruction.models if reconstruction else (),
        reconstruction=reconstruction,
        movie=footage,
        warnings=tuple(warnings),
        episode=source if isinstance(source, Episode) else None,
    )


def interpret(
    observed: Tracks | Facts, theory: Theory | None, friction: float | None
) -> tuple[Facts, Reconstruction | None]:
    """From tracks to models, and from those to facts."""
    if isinstance(observed, Facts):
        if theory is not None or friction is not None:
            warn("the input is already facts, so the theory, rules and friction have no effect")
        return observed, None

    from leonard.reconstruction import load_theory, reconstruct

    reconstruction = reconstruct(observed, theory or load_theory("default"), friction)
    warn(*reconstruction.warnings)
    return reconstruction.facts, reconstruction


def _warn_of_unshown(lexicon: Lexicon, reconstruction: Reconstruction) -> None:
    for name, primitive in lexicon.primitives.items():
        if reconstruction.hides(name, primitive.arity):
            warn(
                f"the primitive {name!r} never holds, as the theory does not show it; give it "
                f"a scene as its last argument, and add `#show {name}/{primitive.arity + 1}.`"
            )


def custom_theory(theory: FilePath | Theory, rules: Sequence[FilePath]) -> Theory | None:
    """Loaded first, so that a slip in it does not wait for a long movie. None stands for the
    default, which is loaded only if the input turns out to need it."""
    files = [rules] if isinstance(rules, str | os.PathLike) else rules
    if theory == "default" and not files:
        return None

    from leonard.reconstruction import Theory, load_theory

    if not isinstance(theory, Theory):
        return load_theory(os.fspath(theory), [Path(file) for file in files])
    if files:
        raise TheoryError(
            "a theory that is already loaded takes no rules; give them to load_theory"
        )
    return theory


def make_guidance(
    settings: FilePath | Settings | None,
    agents: Sequence[str],
    movie: FilePath | None,
    fps: float | None,
    features: str | None = None,
    model: FilePath | None = None,
    cache: FilePath | None = None,
) -> Guidance:
    if fps is not None and not (hasattr(fps, "__float__") and MIN_FPS <= fps <= MAX_FPS):
        raise InputError(f"the frame rate, fps, must be a positive number, not {fps!r}")
    if not isinstance(settings, Settings):
        settings = Settings() if settings is None else load_settings(settings)
    listed = [agents] if isinstance(agents, str) else agents
    names = tuple(composed(str(name)) for name in listed)
    footage = None if movie is None else as_path(movie)
    # Folders are made absolute, since a cluster's workers run elsewhere.
    kept = None if cache is None else as_path(cache).absolute()
    guidance = Guidance(settings, names, footage, fps and float(fps), kept)
    if features is not None:
        if features not in ("learned", "colour"):
            raise InputError(f"features must be 'learned' or 'colour', not {features!r}")
        guidance = guidance.hinting(features=features)
    if model is not None:
        if not os.path.isdir(as_path(model)):
            raise InputError("the model must be a folder with the backbone's weights", model)
        guidance = guidance.hinting(model=Path(model).absolute())
    return guidance


def find_episode(dataset: object, index: object, camera: str | None) -> Episode:
    from leonard.datasets.layout import read_episode

    if not isinstance(dataset, str | os.PathLike):
        raise InputError("episode and camera go with the folder of a LeRobot data set")
    if not is_dataset(as_path(dataset)):
        raise InputError("this has no episodes: it is no folder with a meta/info.json", dataset)
    if not isinstance(index, Integral):
        raise InputError(f"episode must be a whole number, not {index!r}", dataset)
    return read_episode(os.fspath(dataset), int(index), camera)


def as_input(source: FilePath | Episode) -> Path | Episode:
    return source if isinstance(source, Episode) else as_path(source)


def as_path(name: FilePath) -> Path:
    """An unset shell variable must not come to mean the current folder."""
    if not os.fspath(name):
        raise InputError("the name of an input is empty")
    return Path(name)
