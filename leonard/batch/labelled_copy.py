"""`--format lerobot`: find each episode's steps, and then copy the data set with them."""

import json
from collections.abc import Sequence
from pathlib import Path

from leonard.batch.job import Input
from leonard.batch.runner import Batch
from leonard.common.errors import InputError
from leonard.common.warning_log import warning_log
from leonard.inputs.lerobot.episode import Episode


def write_labelled_copy(
    batch: Batch, inputs: Sequence[Input], target: Path, read: Sequence[Path], link_videos: bool
) -> int:
    """The exit status: 1 if any episode or table failed."""
    episodes = [one for one in inputs if isinstance(one, Episode)]
    if not episodes:
        cause = "--format lerobot copies a LeRobot data set, and this has no meta/info.json"
        raise InputError(cause, str(inputs[0]))

    from leonard.outputs.lerobot.copying import claimed, write_copy

    with claimed(Path(episodes[0].dataset), target) as work:
        # The steps wait beside the copy until it is whole, so that an interrupted run can resume.
        filled = batch.fill_folder(work, episodes, read)
        subtasks = {
            episodes[number]: json.loads(file.read_bytes()) for number, file in filled.files.items()
        }
        if not subtasks:
            return 1
        with warning_log() as warnings, batch.listener.progress_bar("files") as progress:
            written, errors = write_copy(subtasks, target, work, link_videos, progress)
    for warning in warnings:
        batch.listener.warning(warning)
    for error in errors:
        batch.listener.error(error)
    labelled = sum(bool(subtasks[episode]) for episode in written)
    batch.listener.note(
        f"{target}: of the episodes, {labelled} with steps, "
        f"{len(written) - labelled} with no events, {len(episodes) - len(written)} failed"
    )
    return int(bool(filled.errors or errors))
