"""A copy of a data set with subtasks, which appears whole or not at all."""

import json
import os
import shutil
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from leonard.common.errors import InputError, OutputError
from leonard.common.output_files import naming_the_output
from leonard.inputs.lerobot.episode import Episode, dataset_files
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

_PICTURE_SUFFIXES = {".mp4", ".mkv", ".mov", ".avi", ".webm", ".png", ".jpg", ".jpeg"}
_FICLONE = 0x40049409  # Linux's request for a reflink; Python names it from 3.12


@contextmanager
def claimed(dataset: Path, target: Path) -> Iterator[Path]:
    """Keep other runs off the target. Gives a folder to work in, which an interrupted run leaves
    for the next."""
    _check_place(dataset, target)
    place = Path(os.path.realpath(target))
    work, lock = (place.with_name(f".{place.name}.leonard-{end}") for end in ("steps", "lock"))
    with naming_the_output(target):
        place.parent.mkdir(parents=True, exist_ok=True)
        try:
            held = FileLock(lock).acquire(blocking=False)
        except Timeout:
            raise OutputError("another run is writing its copy here", target) from None
    with held:
        try:
            _check_place(dataset, target)  # another run may have finished meanwhile
            yield work
            shutil.rmtree(work, ignore_errors=True)
        finally:
            with suppress(OSError):  # on Windows, releasing the lock removes its file
                lock.unlink()


def _check_place(dataset: Path, target: Path) -> None:
    with naming_the_output(target):
        if Path(os.path.realpath(target)).is_relative_to(os.path.realpath(dataset)):
            raise OutputError("this is in the data set, which is never written to", target)
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise OutputError("this exists already; the copy needs a new or empty folder", target)


def write_copy(
    subtasks: Mapping[Episode, Subtasks],
    target: Path,
    work: Path,
    link_videos: bool,
    progress: Callable[[int, int | None], None],
) -> tuple[set[Episode], list[str]]:
    """Returns the episodes that were given their subtasks, and an error for all that were not."""
    dataset, draft = Path(next(iter(subtasks)).dataset), work / "copy"
    info = read_info(dataset).mapping()
    info["features"] |= dict.fromkeys((PERSISTENT, EVENTS), FEATURE)
    # Tables lie under the fixed start of their template, which is usually `data`.
    tables = Path(str(info["data_path"]).partition("{")[0] + "_").parent
    files = list(dataset_files(dataset))
    # After a merge, the record of an episode may name another shared table than that of its rows.
    anywhere = {episode: steps for episode, steps in subtasks.items() if episode.shares_table}
    alone: dict[Path, dict[Episode, Subtasks]] = defaultdict(dict)
    for episode in subtasks.keys() - anywhere.keys():
        alone[episode.table][episode] = subtasks[episode]
    written: set[Episode] = set()
    errors = []
    shutil.rmtree(draft, ignore_errors=True)  # that of a run which was killed
    try:
        with naming_the_output(target):
            for done, file in enumerate(files):
                progress(done, len(files))
                source, copy = dataset / file, draft / file
                copy.parent.mkdir(parents=True, exist_ok=True)
                is_table = file.suffix == ".parquet" and file.is_relative_to(tables)
                if is_table and file.parts[0] != "meta":
                    try:
                        parts, labelled = with_subtasks(source, anywhere or alone[file])
                        write_episodes(parts, copy)
                        written |= labelled
                    except InputError as failure:
                        errors.append(f"{failure}; it is copied as it is, with no subtasks")
                        _copy(source, copy)
                elif link_videos and file.suffix.lower() in _PICTURE_SUFFIXES:
                    _link(source, copy)
                else:
                    _copy(source, copy)
            (draft / INFO).write_text(json.dumps(info, indent=4) + "\n", "ascii")
            place = Path(os.path.realpath(target))
            with suppress(FileNotFoundError):
                place.rmdir()
            draft.rename(place)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    errors += [
        f"{episode}: no table has exactly its {episode.frames} rows, so it gets no subtasks"
        for episode in subtasks
        if episode not in written
    ]
    return written, errors


def _copy(source: Path, target: Path) -> None:
    """A reflink takes no room until one of the two files is changed, but few disks allow it."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError), source.open("rb") as original, target.open("wb") as copy:
            fcntl.ioctl(copy, _FICLONE, original.fileno())
            return
    shutil.copyfile(source, target)


def _link(source: Path, target: Path) -> None:
    """A hard link outlives the original, but cannot reach another disk."""
    real = os.path.realpath(source)
    for link in (os.link, os.symlink):
        with suppress(OSError):
            return link(real, target)
    return _copy(source, target)
