"""Where a LeRobot data set keeps each episode. In version 3, episodes share files."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from leonard.common.errors import InputError
from leonard.common.fields import Field, parse_json
from leonard.common.text_files import read_text
from leonard.common.warning_log import warn
from leonard.inputs.lerobot.episode import Episode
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


class Layout:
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

    def _is_in_table(self, camera: str) -> bool:
        return bool(self.info["features"][camera]["dtype"].value == "image")

    def episodes(self, camera: str | None) -> Iterator[Episode]:
        ends: dict[Path | None, float] = defaultdict(float)
        for index, record in sorted(self.records.items()):
            episode = Episode(self.dataset, self.root, index, self.fps, camera)
            try:
                in_video = camera and not self._is_in_table(camera)
                video = self._file(record, camera) if in_video else None
                stated = record.get(f"videos/{camera}/from_timestamp")
                episode = replace(
                    episode,
                    task=_task(record),
                    frames=record["length"].whole(1),
                    table=self._file(record, None),
                    shares_table=self.shares_files,
                    video=video,
                    start=(stated.number(0) if stated else ends[video]) if video else 0,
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
