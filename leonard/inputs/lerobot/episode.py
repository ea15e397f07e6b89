"""One episode of a data set, as a plain value that can travel to another process."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from leonard.inputs.lerobot.signals.robot import Gripper
from leonard.inputs.lerobot.tasks import Plan


def dataset_files(dataset: Path) -> Iterator[Path]:
    """From its folder. Hidden folders belong to Git or to a downloader, and are left out."""
    seen = set()
    for folder, inner, files in os.walk(dataset, followlinks=True):
        seen.add(os.path.realpath(folder))  # a link may lead back up
        inner[:] = sorted(
            name
            for name in inner
            if name[0] != "." and os.path.realpath(os.path.join(folder, name)) not in seen
        )
        paths = (Path(folder, name) for name in sorted(files))
        yield from (path.relative_to(dataset) for path in paths if os.path.isfile(path))


@dataclass(frozen=True)
class Episode:
    dataset: str
    """Its folder, as it was given."""
    root: Path
    """The same, from the root of the file system. The other paths are from here."""
    index: int
    fps: float
    camera: str | None
    """None if it has no pictures."""
    task: str = ""
    frames: int = 0
    table: Path = Path()
    shares_table: bool = False
    """If not, all the rows of its table are its own, whatever their `episode_index`."""
    video: Path | None = None
    """None if the pictures are in the table, or it has none."""
    start: float = 0
    """The timestamp in the video of its first frame."""
    watched: bool = True
    """Whether vision is run on its pictures. Otherwise they are only for people to look at."""
    grippers: tuple[Gripper, ...] = ()
    plan: Plan = field(default_factory=Plan)
    flaw: str | None = None
    """Why it cannot be read, to be said when its turn comes, so that the others go on."""

    def __str__(self) -> str:
        return os.path.join(self.dataset, f"episode_{self.index:06d}")

    def files(self) -> list[Path]:
        return [self.root / file for file in (self.table, self.video) if file]

    @property
    def rows(self) -> int | None:
        """The `episode_index` of its rows in its table; None for all of them."""
        return self.index if self.shares_table else None

    def shown(self, file: Path) -> Path:
        """One of its files, as a message should name it."""
        return Path(self.dataset, file)
