"""A copy of a data set with subtasks, which appears whole or not at all."""

import json
import os
import shutil
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from leonard.common.errors import InputError, OutputError
from leonard.common.output_files import naming_the_output
from leonard.common.warning_log import warn
from leonard.inputs.lerobot.episode import dataset_files
from leonard.inputs.lerobot.layout import read_info
from leonard.inputs.parsing.file_kinds import INFO
from leonard.outputs.lerobot.subtasks import (
    EVENTS,
    FEATURE,
    PERSISTENT,
    Subtasks,
    with_subtasks,
    write_episodes,
)

_LINKED_SUFFIXES = {".mp4", ".mkv", ".mov", ".avi", ".webm", ".png", ".jpg", ".jpeg"}


def check_place(dataset: Path, target: Path) -> None:
    with naming_the_output(target):
        if Path(os.path.realpath(target)).is_relative_to(os.path.realpath(dataset)):
            raise OutputError("this is in the data set, which is never written to", target)
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise OutputError("this exists already; the copy needs a new or empty folder", target)


def write_copy(
    dataset: Path,
    target: Path,
    subtasks: Mapping[int, Subtasks],
    progress: Callable[[int, int | None], None],
) -> None:
    place = Path(os.path.realpath(target))
    draft = place.with_name(f".leonard-{os.urandom(6).hex()}")
    info = read_info(dataset).mapping()
    info["features"] |= dict.fromkeys((PERSISTENT, EVENTS), FEATURE)
    # Tables lie under the fixed start of their template, which is usually `data`.
    tables = Path(str(info["data_path"]).partition("{")[0] + "_").parent
    files = list(dataset_files(dataset))
    try:
        with naming_the_output(target):
            for done, file in enumerate(files):
                progress(done, len(files))
                (draft / file).parent.mkdir(parents=True, exist_ok=True)
                is_table = file.suffix == ".parquet" and file.is_relative_to(tables)
                if is_table and file.parts[0] != "meta":
                    _copy_table(dataset / file, draft / file, subtasks)
                elif file.suffix.lower() in _LINKED_SUFFIXES:
                    _link(dataset / file, draft / file)
                else:
                    shutil.copyfile(dataset / file, draft / file)
            (draft / INFO).write_text(json.dumps(info, indent=4) + "\n", "ascii")
            with suppress(FileNotFoundError):
                place.rmdir()
            draft.rename(place)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _copy_table(source: Path, target: Path, subtasks: Mapping[int, Subtasks]) -> None:
    try:
        write_episodes(with_subtasks(source, subtasks), target)
    except InputError as failure:
        warn(f"{failure}; it is copied as it is, with no subtasks")
        shutil.copyfile(source, target)


def _link(source: Path, target: Path) -> None:
    """A hard link outlives the original, but cannot reach another disk."""
    real = os.path.realpath(source)
    for link in (os.link, os.symlink):
        with suppress(OSError):
            return link(real, target)
    shutil.copyfile(real, target)
    return None
