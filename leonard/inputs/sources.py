"""Choose the source for whatever the user gives. Each kind is imported only when it is used."""

import os
from collections.abc import Sequence
from numbers import Integral

from leonard.common.errors import InputError
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.options import InputOptions, as_path
from leonard.inputs.parsing.file_kinds import is_dataset
from leonard.inputs.source import Observation, Progress, Source


def open_source(given: object) -> Source:
    if isinstance(given, str | os.PathLike):
        from leonard.inputs.files import FileSource

        return FileSource(os.fspath(given))
    if isinstance(given, Episode):
        from leonard.inputs.lerobot.source import EpisodeSource

        return EpisodeSource(given)

    from leonard.inputs.arrays.source import ArraySource

    return ArraySource(given)


def read_input(
    given: object, options: InputOptions, progress: Progress | None = None
) -> Observation:
    return open_source(given).read(options, progress)


def find_episode(
    dataset: object, index: object, camera: str | None, grippers: Sequence[str] = ()
) -> Episode:
    from leonard.inputs.lerobot.dataset import read_episodes

    if not isinstance(dataset, str | os.PathLike):
        raise InputError("episode, camera and gripper go with the folder of a LeRobot data set")
    if not is_dataset(as_path(dataset)):
        raise InputError("this has no episodes: it is no folder with a meta/info.json", dataset)
    if not isinstance(index, Integral):
        raise InputError(f"episode must be a whole number, not {index!r}", dataset)
    chosen = [range(int(index), int(index) + 1)]
    return read_episodes(os.fspath(dataset), camera, chosen, grippers)[0]
