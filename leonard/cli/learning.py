"""`leonard-asp learn VERB LABELS.json`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from leonard.batch.input_files import files_of, input_of
from leonard.batch.job import new_warnings
from leonard.cli import console
from leonard.cli.arguments import LearningOptions
from leonard.cli.interruption import stop_if_interrupted
from leonard.common.bundled import bundled_files
from leonard.common.errors import InputError, LexiconError
from leonard.common.output_files import Outputs
from leonard.common.text_files import composed
from leonard.common.warning_log import warning_log
from leonard.inputs.options import InputOptions, input_options
from leonard.inputs.sources import read_input
from leonard.labels.checks import states_another_rate
from leonard.labels.clips import Clip
from leonard.learning.examples import Recording, recording
from leonard.learning.fit import Fit
from leonard.learning.labels import read_clips
from leonard.learning.learner import default_words, learn
from leonard.logic import Lexicon, parse_lexicon
from leonard.logic.lexicon import load_words
from leonard.pipeline import custom_theory, interpret
from leonard.reconstruction import Theory
from leonard_vision.tracks import Tracks

_ERRORS_LISTED = 5


def learn_verb(options: LearningOptions) -> None:
    verb = composed(options.verb)
    with warning_log() as warnings:
        words = load_words(options.lexicon) if options.lexicon else default_words()
        _check_name(verb, words)
        theory = custom_theory(options.theory, options.rules)
        reading = input_options(
            options.settings,
            options.agent,
            None,
            None,
            options.features,
            options.model,
            options.cache,
        )
        clips = read_clips(options.labels, verb)
    for warning in warnings:
        console.warning(warning)
    read: list[Path | str] = [
        options.labels,
        *filter(None, [options.settings]),
        words.file,
        *words.imported,
        *(theory.files if theory else ()),
    ]
    read += [*bundled_files().values(), *(file for clip in clips for file in files_of(clip.file))]
    with Outputs(map(Path, read)) as outputs:
        if options.output:
            outputs.draft(options.output)
        recordings = list(_recordings(clips, theory, reading))
        learned = learn(verb, recordings, words)
        if learned is None or not learned.fit.found:
            cause = (
                f"no definition fits the examples of {verb}: check their objects and frames, and "
                "that the lexicon's primitives hold there (--format facts shows them)"
            )
            raise InputError(cause, options.labels)
        summary = _summary(learned.fit, recordings)
        text = f"# {summary}\n\n{learned.text}"
        if options.output:
            outputs.write(options.output, text)
        stop_if_interrupted()
    console.output(f"{summary}\n" if options.output else text, for_people=bool(options.output))
    for error in _errors(verb, learned.fit):
        console.warning(error)


def _check_name(verb: str, words: Lexicon) -> None:
    """Before any movie is read."""
    try:
        valid = parse_lexicon(f'verb {verb} := "a" = "a".').verbs == (verb,)
    except LexiconError:
        valid = False
    if not valid:
        cause = "use letters, digits and _, and no word of the language"
        raise LexiconError(f"{verb!r} cannot be the name of a verb: {cause}")
    if primitive := words.primitives.get(verb):
        raise LexiconError(
            f"{verb!r} is a primitive of {primitive.file}; give the verb another name"
        )


def _recordings(
    clips: Sequence[Clip], theory: Theory | None, shared: InputOptions
) -> Iterator[Recording]:
    said: set[str] = set()
    with console.progress_bar("inputs") as progress:
        for done, clip in enumerate(clips):
            progress(done, len(clips))
            reading = shared.with_hints(crop=clip.crop) if clip.crop else shared
            with warning_log() as warnings:
                observed, movie = read_input(
                    input_of(clip), reading, lambda *_: stop_if_interrupted()
                )
                # A movie keeps its own timestamps; tracks and facts often state no rate.
                filmed = clip.episode is not None or (movie and movie.is_file())
                if clip.fps and states_another_rate(clip, observed.fps) and not filmed:
                    observed = replace(observed, fps=clip.fps, times=None)
                facts, _ = interpret(observed, theory, None)
            with warning_log() as of_labels:
                found = recording(clip, facts, observed if isinstance(observed, Tracks) else None)
            for warning in (*new_warnings(warnings, str(clip.file), said), *of_labels):
                console.warning(warning)
            yield found


def _summary(fit: Fit, recordings: Sequence[Recording]) -> str:
    def counted(count: int, noun: str) -> str:
        return f"{count} {noun}{'s' * (count != 1)}"

    examples = counted(len(fit.found) + len(fit.missed), "example")
    return (
        f"Finds {len(fit.found)} of {examples} and {counted(len(fit.false), 'other event')} in the "
        f"{counted(len(recordings), 'input')} that it was learned from (F1 {fit.f1:.2f})."
    )


def _errors(verb: str, fit: Fit) -> Iterator[str]:
    for example in fit.missed[:_ERRORS_LISTED]:
        event = f"{verb}({', '.join(example.label.args)})"
        yield str(example.label.place.error(f"{event} is not found; is this label right?"))
    for found in fit.false[:_ERRORS_LISTED]:
        event = f"{verb}({', '.join(found.args)}) at {found.first:.2f}-{found.last:.2f} s"
        yield f"{found.recording.name}: {event} is found, but not labelled"
    if fit.false:
        yield (
            f"if those are not {verb}, it may depend on more objects, such as places: "
            "add them to the arguments of each label"
        )
