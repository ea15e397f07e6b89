"""Which files an input reads: to keep outputs off them, and to notice changes."""

import os
from pathlib import Path

from leonard.batch.job import Input
from leonard.inputs.lerobot.episode import dataset_files
from leonard.inputs.parsing.file_kinds import is_dataset
from leonard.inputs.parsing.folders import EXPORTS, MASK_SUFFIXES, mot_companions
from leonard.inputs.sources import find_episode
from leonard.labels.clips import Clip
from leonard_vision.video.frame_names import IMAGE_SUFFIXES

_MASKS = {suffix for kind in MASK_SUFFIXES for suffix in kind}
_READ_IN_FOLDERS = IMAGE_SUFFIXES | _MASKS | {".json", ".xml", ".txt", ".ini"}


def input_of(clip: Clip) -> Input:
    if clip.episode is None:
        return str(clip.file)
    return find_episode(clip.file, clip.episode, clip.camera)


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
