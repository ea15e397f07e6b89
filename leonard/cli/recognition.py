"""`leonard-asp INPUT...`: load what all inputs share, then run one input or many."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from leonard import logic
from leonard.batch.job import Input, Job, Outcome
from leonard.cli import console
from leonard.cli.arguments import Options, conflict_of_several
from leonard.cli.interruption import stop_if_interrupted
from leonard.cli.loading import files_read, list_inputs, load_job
from leonard.common.errors import InputError, OutputError
from leonard.common.output_files import Outputs, naming_the_output
from leonard.common.text_files import composed
from leonard.common.warning_log import warning_log
from leonard.labels.corrections import read_corrections
from leonard.outputs.formats import REVIEW
from leonard.outputs.questions import Questions
from leonard.result import Result
from leonard.values.facts import Facts


def run(options: Options) -> int:
    job = _prepare(options)
    with warning_log() as warnings:
        inputs, failures = list_inputs(options)
        if options.corrections and inputs:
            corrections = read_corrections(options.corrections, inputs, job.lexicon)
            job = replace(job, corrections=corrections)
    for warning in warnings:
        console.warning(warning)
    for failure in failures:
        console.error(str(failure))
    if len(inputs) > 1 and (problem := conflict_of_several(options)):
        raise InputError(f"{problem}; --episodes N chooses one", options.inputs[0])
    status = _run_all(job, inputs, options) if inputs else 1
    return 1 if failures else status


def _run_all(job: Job, inputs: Sequence[Input], options: Options) -> int:
    if max(len(inputs), len(options.inputs)) == 1 and not (options.output_dir or options.scheduler):
        _run_one(job, inputs[0], options)
        return 0

    from leonard.batch.runner import Batch

    batch, folder = Batch(job, console, options.jobs, options.scheduler), options.output_dir
    if folder and options.format == REVIEW:
        from leonard.batch.review_folder import write_review

        read = list(files_read(options, job))
        return write_review(batch, inputs, folder, read, len(options.inputs) == 1)
    if folder and options.format == "lerobot":
        from leonard.batch.labelled_copy import write_labelled_copy

        read = list(files_read(options, job))
        return write_labelled_copy(batch, inputs, folder, read, options.link_videos)

    from leonard.cli.many_inputs import run_batch

    return run_batch(batch, inputs, options)


def _prepare(options: Options) -> Job:
    job = load_job(options, options.movie, options.fps)
    queries = tuple(map(composed, options.why_not))
    for query in queries:  # so that a slip in one does not wait for a long movie
        logic.why_not(job.lexicon, Facts(1, 0, (), {}), query)
    questions = Questions(options.explain, queries, options.models)
    return replace(job, format=options.format, questions=questions, short=options.short)


def _run_one(job: Job, source: Input, options: Options) -> None:
    writes_files = options.output or options.report or options.overlay or options.save_asp
    with Outputs(files_read(options, job) if writes_files else ()) as outputs:
        if options.save_asp:
            outputs.folder(options.save_asp)
        named = (options.output, options.report, options.overlay)
        drafts = {path: outputs.draft(path) for path in named if path}
        outcome = _produce(job, source, options, outputs, drafts)
        if options.output:
            outputs.write(options.output, outcome.document)
        stop_if_interrupted()
    if not options.output:
        console.output(outcome.document, for_people=options.format == "text")


def _produce(
    job: Job, source: Input, options: Options, outputs: Outputs, drafts: dict[Path, Path]
) -> Outcome:
    result = None
    with console.progress_bar("frames") as progress:
        if options.report or options.overlay or options.save_asp:
            result = job.recognize(source, progress)
            outcome = job.write(result)
        else:
            outcome = job.run(source, progress)
    for warning in outcome.warnings:
        console.warning(warning)
    if result and options.save_asp:
        _save_asp(result, options.save_asp, outputs)
    if result and (options.report or options.overlay):
        _draw(result, options, drafts)
    return outcome


def _save_asp(result: Result, folder: Path, outputs: Outputs) -> None:
    if result.reconstruction is None:
        cause = "facts need no solving, so there is no ASP to save; give a movie or tracks"
        raise OutputError(cause, result.source)
    for name, text in result.reconstruction.asp_files().items():
        outputs.folder((folder / name).parent)
        outputs.write(folder / name, text)


def _draw(result: Result, options: Options, drafts: dict[Path, Path]) -> None:
    from leonard.report import write_overlay, write_report

    for path, write in ((options.overlay, write_overlay), (options.report, write_report)):
        if path is None:
            continue
        try:
            with naming_the_output(path), warning_log() as warnings:
                write(result, drafts[path])
        except OutputError as error:
            file = path if str(error.file) == str(drafts[path]) else error.file
            raise OutputError(error.cause, file, error.place) from None
        for warning in warnings:
            console.warning(warning)
