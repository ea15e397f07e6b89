"""Which files a run reads: to keep outputs off them, and to notice when they change."""

import os
from collections.abc import Iterator
from pathlib import Path

from leonard.cli.arguments import Options
from leonard.cli.editable_copy import bundled_files
from leonard.cli.job import Job
from leonard.formats.parsing.folders import EXPORTS, MASK_SUFFIXES, mot_companions
from leonard_vision.video.frame_names import IMAGE_SUFFIXES

_MASKS = {suffix for kind in MASK_SUFFIXES for suffix in kind}
_READ_IN_FOLDERS = IMAGE_SUFFIXES | _MASKS | {".json", ".xml", ".txt", ".ini"}


def files_read(options: Options, job: Job) -> Iterator[Path]:
    for name in (*options.inputs, options.movie):
        if name:
            yield from files_of(Path(name))
    yield from map(Path, job.theory.files if job.theory else ())
    yield from job.imported_files()
    yield from bundled_files().values()
    yield from (Path(name) for name in (options.lexicon, options.settings) if name)


def files_of(source: Path) -> list[Path]:
    """An input's own file and its companions, or the files of a folder and of those in it."""
    if not os.path.isdir(source):
        tabular = source.suffix.lower() in (".txt", ".csv", ".tsv", "")
        return [source, *filter(os.path.isfile, mot_companions(source) if tabular else ())]
    # Other files in sub-folders are not read, and may be the results of an earlier run.
    masks = (path for path in source.glob("[!.]*/*") if path.suffix.lower() in _MASKS)
    found = (*source.glob("[!.]*"), *source.glob("gt/*"), *source.glob("labels/*"), *masks)
    exports = filter(os.path.isfile, (source / export for export in EXPORTS))
    return sorted({*exports, *(path for path in found if path.suffix.lower() in _READ_IN_FOLDERS)})
