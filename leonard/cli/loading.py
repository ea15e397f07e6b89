"""From the options to a job and its inputs."""

from collections.abc import Iterator
from pathlib import Path

from leonard.batch.input_files import files_of
from leonard.batch.job import Input, Job
from leonard.cli import console
from leonard.cli.arguments import Options, RunOptions
from leonard.common.bundled import bundled_files
from leonard.common.errors import InputError
from leonard.common.warning_log import warning_log
from leonard.inputs.options import input_options
from leonard.inputs.parsing.file_kinds import is_dataset
from leonard.logic import load_lexicon
from leonard.outputs.questions import Questions
from leonard.pipeline import custom_theory


def load_job(options: RunOptions, movie: Path | None = None, fps: float | None = None) -> Job:
    """Read the lexicon, theory and settings, which all inputs share."""
    with warning_log() as warnings:
        lexicon = load_lexicon(options.lexicon)
        theory = custom_theory(options.theory, options.rules)
        shared = input_options(
            options.settings,
            options.agent,
            movie,
            fps,
            options.features,
            options.model,
            options.cache,
            options.nouns,
            options.words,
        )
    return Job(
        "text",
        lexicon,
        theory,
        options.friction,
        shared,
        Questions(),
        tuple(warnings),
        min_confidence=options.min_confidence,
    )


def list_inputs(options: Options) -> tuple[list[Input], list[InputError]]:
    """With each data set replaced by its episodes; and the data sets that cannot be read."""
    inputs: list[Input] = []
    failures = []
    for name in options.inputs:
        if not (name and is_dataset(name)):
            inputs.append(name)
            continue

        from leonard.inputs.lerobot.dataset import read_episodes, sensors_of

        try:
            episodes = read_episodes(name, options.camera, options.episodes, options.gripper)
            console.note(f"{name}: using {sensors_of(episodes)}")
            inputs += episodes
        except InputError as failure:
            failures.append(failure)
    chooses = options.camera or options.episodes or options.gripper
    if chooses and not any(map(is_dataset, options.inputs)):
        cause = (
            "--gripper, --camera and --episodes go with a LeRobot data set: "
            "a folder with meta/info.json"
        )
        raise InputError(cause, options.inputs[0])
    return inputs, failures


def files_read(options: Options, job: Job) -> Iterator[Path]:
    for name in (*options.inputs, options.movie):
        if name:
            yield from files_of(Path(name))
    yield from map(Path, job.theory.files if job.theory else ())
    yield from job.imported_files()
    yield from bundled_files().values()
    yield from (Path(n) for n in (options.lexicon, options.settings, options.corrections) if n)
