"""`--format lerobot`: find each episode's steps, and then copy the data set with them."""

import json
import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from leonard.batch.job import Input
from leonard.batch.runner import Batch
from leonard.common.errors import InputError
from leonard.common.warning_log import warning_log
from leonard.inputs.lerobot.episode import Episode


def write_labelled_copy(
    batch: Batch, inputs: Sequence[Input], target: Path, read: Sequence[Path]
) -> int:
    """The exit status: 1 if any episode failed."""
    episodes = [one for one in inputs if isinstance(one, Episode)]
    if not episodes:
        cause = "--format lerobot copies a LeRobot data set, and this has no meta/info.json"
        raise InputError(cause, str(inputs[0]))

    from leonard.outputs.lerobot.copying import check_place, write_copy

    dataset = Path(episodes[0].dataset)
    check_place(dataset, target)
    # The steps wait beside the copy until it is whole, so that an interrupted run can resume.
    place = Path(os.path.realpath(target))
    waiting = place.with_name(f".{place.name}.leonard-steps")
    filled = batch.fill_folder(waiting, episodes, read)
    subtasks = {
        episodes[number].index: json.loads(file.read_bytes())
        for number, file in filled.files.items()
    }
    if not subtasks:
        return 1
    with warning_log() as warnings, batch.listener.progress_bar("files") as progress:
        write_copy(dataset, target, subtasks, progress)
    shutil.rmtree(waiting, ignore_errors=True)
    for warning in warnings:
        batch.listener.warning(warning)
    labelled = sum(map(bool, subtasks.values()))
    batch.listener.note(
        f"{target}: of the episodes, {labelled} with steps, "
        f"{len(subtasks) - labelled} with no events, {len(filled.errors)} failed"
    )
    return int(bool(filled.errors))
