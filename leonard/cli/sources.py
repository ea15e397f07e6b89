"""A run's inputs, and which files it reads: to keep outputs off them, and to notice changes."""

import os
from collections.abc import Iterator
from pathlib import Path

from leonard.cli.arguments import Options
from leonard.cli.editable_copy import bundled_files
from leonard.cli.job import Input, Job
from leonard.datasets.episode import dataset_files, is_dataset
from leonard.errors import InputError
from leonard.formats.parsing.folders import EXPORTS, MASK_SUFFIXES, mot_companions
from leonard.labels import Clip
from leonard.pipeline import find_episode
from leonard_vision.video.frame_names import IMAGE_SUFFIXES

_MASKS = {suffix for kind in MASK_SUFFIXES for suffix in kind}
_READ_IN_FOLDERS = IMAGE_SUFFIXES | _MASKS | {".json", ".xml", ".txt", ".ini"}


def list_inputs(options: Options) -> tuple[list[Input], list[InputError]]:
    """With each data set replaced by its episodes; and the data sets that cannot be read."""
    inputs: list[Input] = []
    failures = []
    for name in options.inputs:
        if not (name and is_dataset(name)):
            inputs.append(name)
            continue

        from leonard.datasets.layout import read_episodes

        try:
            inputs += read_episodes(name, options.camera, options.episodes)
        except InputError as failure:
            failures.append(failure)
    if (options.camera or options.episodes) and not any(map(is_dataset, options.inputs)):
        cause = "--camera and --episodes go with a LeRobot data set: a folder with meta/info.json"
        raise InputError(cause, options.inputs[0])
    return inputs, failures


def input_of(clip: Clip) -> Input:
    if clip.episode is None:
        return str(clip.file)
    return find_episode(clip.file, clip.episode, clip.camera)


def files_read(options: Options, job: Job) -> Iterator[Path]:
    for name in (*options.inputs, options.movie):
        if name:
            yield from files_of(Path(name))
    yield from map(Path, job.theory.files if job.theory else ())
    yield from job.imported_files()
    yield from bundled_files().values()
    yield from (Path(n) for n in (options.lexicon, options.settings, options.corrections) if n)


def files_of(source: Path) -> list[Path]:
    """An input's own file and its companions, or the files of a folder and of those in it."""
    if not os.path.isdir(source):
        tabular = source.suffix.lower() in (".txt", ".csv", ".tsv", "")
        return [source, *filter(os.path.isfile, mot_companions(source) if tabular else ())]
    if is_dataset(source):
        return [source / file for file in dataset_files(source)]
    # Other files in sub-folders are not read, and may be the results of an earlier run.
    masks = (path for path in source.glob("[!.]*/*") if path.suffix.lower() in _MASKS)
    found = (*source.glob("[!.]*"), *source.glob("gt/*"), *source.glob("labels/*"), *masks)
    exports = filter(os.path.isfile, (source / export for export in EXPORTS))
    return sorted({*exports, *(path for path in found if path.suffix.lower() in _READ_IN_FOLDERS)})
