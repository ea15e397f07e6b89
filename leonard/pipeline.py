"""From an input to its events: movie, tracks, models, facts, events."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from leonard.common.errors import TheoryError
from leonard.common.warning_log import warn, warning_log
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.nouns import with_chosen_nouns
from leonard.inputs.options import FilePath, input_options, listed
from leonard.inputs.readers.settings import Settings
from leonard.inputs.readers.typos import warn_of_slips
from leonard.inputs.source import Progress
from leonard.inputs.sources import find_episode, open_source
from leonard.logic import Lexicon, infer, load_lexicon
from leonard.result import Result
from leonard.result.outcomes import HAS_GRIPPER
from leonard.result.sentences import sentence_of
from leonard.values.confidence import check_threshold, sure_enough, warn_of_near_misses
from leonard.values.facts import Facts
from leonard_vision.tracks import Tracks

if TYPE_CHECKING:
    from leonard.reconstruction import Reconstruction, Theory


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
    gripper: str | Sequence[str] = (),
    nouns: bool = False,
    words: str | Sequence[str] = (),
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
        options = input_options(settings, agents, movie, fps, features, model, cache, nouns, words)
        check_threshold(min_confidence)

        if episode is not None or camera is not None or gripper:
            source = find_episode(source, episode, camera, listed(gripper, "gripper"))
        opened = open_source(source)
        observed, footage = opened.read(options, progress)
        facts, reconstruction = interpret(observed, physics, friction)
        part = source if isinstance(source, Episode) else None
        facts = with_chosen_nouns(facts, observed, part, options)
        events = infer(verbs, facts)

        if reconstruction is None:
            warn_of_slips(facts, verbs, bool(events))
        else:
            _warn_of_unshown(verbs, reconstruction)
            if HAS_GRIPPER not in facts.occurrences:
                warn_of_near_misses(list(reconstruction.appraiser.passed_over()))
            for event in events:
                event.confidence = reconstruction.appraise(event, runner_up=False).confidence
        kept = sure_enough(events, min_confidence)
    result = Result(
        source=opened.name,
        facts=facts,
        events=kept,
        lexicon=verbs,
        tracks=observed if isinstance(observed, Tracks) else None,
        models=reconstruction.models if reconstruction else (),
        reconstruction=reconstruction,
        movie=footage,
        warnings=tuple(warnings),
        episode=part,
        withheld=tuple(event for event in events if event.confidence < min_confidence),
    )
    for event in () if result.wording.is_plain else events:
        event.reword(sentence_of(verbs.definitions[event.verb], event.args, result.wording))
    return result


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
    felt = any(track.agent and "closed" in track.evidence for track in observed.objects)
    if felt and theory and "gripper_closed" not in theory.words:
        warn("the theory has no rules for a gripper's signals; `init` gives them in asp/gripper.lp")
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
