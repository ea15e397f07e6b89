"""Where a LeRobot data set keeps each episode. In version 3, episodes share files."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from leonard.common.errors import InputError
from leonard.common.fields import Field, parse_json
from leonard.common.text_files import read_text
from leonard.common.warning_log import warn
from leonard.inputs.lerobot.cameras import cameras_of, choose_camera
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.gripper import find_gripper
from leonard.inputs.lerobot.tables import read_table, require_pyarrow
from leonard.inputs.parsing.file_kinds import INFO

VERSIONS = ("v2.0", "v2.1", "v3.0")
_DEFAULT_CHUNK_SIZE = 1000
_PLACEHOLDER = re.compile(r"\{(\w+)(?::0(\d)d)?\}")


def read_info(dataset: str | Path) -> Field:
    path = Path(dataset, INFO)
    info = parse_json(read_text(path), path)
    if info["codebase_version"].value not in VERSIONS:
        raise info["codebase_version"].expected(f"a version of LeRobot from {', '.join(VERSIONS)}")
    if (storage := info.get("storage_format")) and storage.value != "lerobot":
        raise storage.expected("the usual storage, in Parquet and video files")
    return info


def read_episodes(
    dataset: str, camera: str | None = None, chosen: Sequence[range] | None = None
) -> list[Episode]:
    """In order. One whose own record is at fault has a `flaw`."""
    layout = _Layout(dataset)
    key = choose_camera(cameras_of(layout.info["features"]), camera, layout.is_present, dataset)
    episodes = list(layout.episodes(key))
    # Judged on the data set as a whole, so that an episode's result does not depend on its company.
    tables = dict.fromkeys(Path(dataset, one.table) for one in episodes if not one.flaw)
    gripper = find_gripper(layout.info["features"], list(tables), layout.fps)
    for wanted in chosen or ():
        if not any(episode.index in wanted for episode in episodes):
            which = "-".join(dict.fromkeys(map(str, (wanted[0], wanted[-1]))))
            known = f"{episodes[0].index} to {episodes[-1].index}"
            raise InputError(f"there is no episode {which}; they go from {known}", dataset)
    return [
        replace(episode, gripper=gripper)
        for episode in episodes
        if chosen is None or any(episode.index in wanted for wanted in chosen)
    ]


def read_episode(dataset: str, index: int, camera: str | None = None) -> Episode:
    return read_episodes(dataset, camera, [range(index, index + 1)])[0]


class _Layout:
    def __init__(self, dataset: str) -> None:
        self.dataset, self.root = dataset, Path(os.path.abspath(dataset))
        self.info = read_info(dataset)
        require_pyarrow(dataset)
        self.fps = self.info["fps"].frame_rate()
        self.shares_files = self.info["codebase_version"].text().startswith("v3")
        self.records: dict[int, Field] = {}
        for record in self._parquet_records() if self.shares_files else self._json_records():
            index = record["episode_index"].whole()
            if self.records.setdefault(index, record) is not record:
                raise record.error(f"episode {index} is listed twice")
        if not self.records:
            raise InputError("the data set lists no episodes in meta/episodes", dataset)
        stated = self.info.get("total_episodes")
        if stated and stated.whole() > len(self.records):
            warn(f"{dataset}: only {len(self.records)} of its {stated.value} episodes are listed")

    def _parquet_records(self) -> Iterator[Field]:
        for path in sorted(Path(self.dataset, "meta", "episodes").glob("*/[!.]*.parquet")):
            rows = read_table(path, lambda column: not column.startswith("stats/")).to_pylist()
            yield from (Field(row, path, f"row {number}") for number, row in enumerate(rows))

    def _json_records(self) -> Iterator[Field]:
        path = Path(self.dataset, "meta", "episodes.jsonl")
        for number, line in enumerate(read_text(path).split("\n"), 1):
            if line.strip():
                try:
                    yield Field(parse_json(line, path).value, path, str(number))
                except InputError as failure:
                    raise InputError(failure.cause, path, number) from None

    def is_present(self, camera: str) -> bool:
        if self._is_in_table(camera):
            return True
        episodes = list(self.episodes(camera))
        videos = {episode.video for episode in episodes if episode.video}
        # If no record can be read, each episode's own message says more than that of a camera.
        return not videos or any(os.path.isfile(self.root / video) for video in videos)

    def _is_in_table(self, camera: str) -> bool:
        return bool(self.info["features"][camera]["dtype"].value == "image")

    def episodes(self, camera: str) -> Iterator[Episode]:
        ends: dict[Path | None, float] = defaultdict(float)
        for index, record in sorted(self.records.items()):
            episode = Episode(self.dataset, self.root, index, self.fps, camera)
            try:
                video = None if self._is_in_table(camera) else self._file(record, camera)
                stated = record.get(f"videos/{camera}/from_timestamp")
                episode = replace(
                    episode,
                    task=_task(record),
                    frames=record["length"].whole(1),
                    table=self._file(record, None),
                    shares_table=self.shares_files,
                    video=video,
                    start=stated.number(0) if stated else ends[video],
                )
                ends[video] = episode.start + episode.frames / self.fps
            except InputError as failure:
                if failure.file == self.info.file:
                    raise
                episode = replace(episode, flaw=str(failure))
            yield episode

    def _file(self, record: Field, camera: str | None) -> Path:
        """An episode's video, or with no camera its table."""
        index = record["episode_index"].whole()
        values: dict[str, object] = {"episode_index": index, "video_key": camera}
        if self.shares_files:
            prefix = f"videos/{camera}" if camera else "data"
            for part in ("chunk", "file"):
                key = f"{prefix}/{part}_index"
                number = record[key].whole() if key in record.mapping() else 0
                # Some data sets keep the older spelling in their templates.
                values[f"{part}_index"] = values[f"episode_{part}"] = number
        else:
            size = self.info.get("chunks_size")
            chunk = index // (size.whole(1) if size else _DEFAULT_CHUNK_SIZE)
            values["episode_chunk"] = values["chunk_index"] = chunk
        return _filled(self.info["video_path" if camera else "data_path"], values)


def _filled(template: Field, values: Mapping[str, object]) -> Path:
    """Not by `str.format`, which would let a downloaded file reach into Python's objects."""

    def value(found: re.Match[str]) -> str:
        if found[1] not in values:
            raise template.error(f"unknown key {found[0]}; the keys are {', '.join(values)}")
        return str(values[found[1]]).zfill(int(found[2] or 0))

    path = Path(_PLACEHOLDER.sub(value, template.name()))
    if path.anchor or ".." in path.parts:
        raise template.error(f"{path} leads out of the data set")
    return path


def _task(record: Field) -> str:
    tasks = record.mapping().get("tasks")
    texts = [task for task in (tasks if isinstance(tasks, list) else [tasks]) if task]
    return "; ".join(str(text).strip() for text in texts if re.search(r"\w", str(text)))
