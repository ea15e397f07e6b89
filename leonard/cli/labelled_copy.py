"""`--format lerobot`: find each episode's steps, and then copy the data set with them."""

import json
import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from leonard.cli import console
from leonard.cli.arguments import Options
from leonard.cli.batch import fill_folder
from leonard.cli.job import Input, Job
from leonard.datasets.episode import Episode
from leonard.errors import InputError
from leonard.warning_log import warning_log


def write_labelled_copy(job: Job, inputs: Sequence[Input], options: Options) -> int:
    """The exit status: 1 if any episode failed."""
    episodes = [one for one in inputs if isinstance(one, Episode)]
    if not episodes:
        cause = "--format lerobot copies a LeRobot data set, and this has no meta/info.json"
        raise InputError(cause, options.inputs[0])

    from leonard.datasets.copying import check_place, write_copy

    assert options.output_dir
    dataset, target = Path(episodes[0].dataset), options.output_dir
    check_place(dataset, target)
    # The steps wait beside the copy until it is whole, so that an interrupted run can resume.
    place = Path(os.path.realpath(target))
    waiting = place.with_name(f".{place.name}.leonard-steps")
    filled = fill_folder(waiting, job, episodes, options)
    subtasks = {
        episodes[number].index: json.loads(file.read_bytes())
        for number, file in filled.files.items()
    }
    if not subtasks:
        return 1
    with warning_log() as warnings, console.progress_bar("files") as progress:
        write_copy(dataset, target, subtasks, progress)
    shutil.rmtree(waiting, ignore_errors=True)
    for warning in warnings:
        console.warning(warning)
    labelled = sum(map(bool, subtasks.values()))
    console.note(
        f"{target}: of the episodes, {labelled} with steps, "
        f"{len(subtasks) - labelled} with no events, {len(filled.errors)} failed"
    )
    return int(bool(filled.errors))
