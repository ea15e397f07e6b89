"""A folder with one result for each input, and a ledger by which a rerun skips what is done."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from itertools import count
from pathlib import Path
from typing import Self

from leonard.batch.input_files import files_of
from leonard.batch.job import Input, Job, Outcome
from leonard.common.bundled import bundled_files
from leonard.common.errors import OutputError
from leonard.common.output_files import Outputs, naming_the_output
from leonard.common.text_files import encode
from leonard.common.windows import relative_path
from leonard.inputs.fingerprints import (
    digest,
    file_states,
    fingerprint,
    is_about_missing_model,
    model_state,
    package_digest,
)
from leonard.inputs.lerobot.episode import Episode
from leonard.outputs.formats import SUFFIXES

LEDGER = ".leonard-ledger"
_LONGEST_STEM_BYTES = 200


@dataclass(frozen=True)
class _Entry:
    """A line of the ledger. A name belongs to the first input that claims it, whose later lines
    replace its earlier ones. So runs that share a folder need no lock."""

    name: str
    source: str
    """From this folder, so that a data set and its results can move together."""
    format: str
    recipe: str
    """A digest of the input, the options and the program."""
    result: str = ""
    """A digest of the file, which shows if it was cut short or edited."""

    @property
    def owner(self) -> tuple[str, str]:
        return self.source, self.format


class OutputFolder:
    def __init__(self, folder: Path, job: Job, inputs: Iterable[Path]) -> None:
        self._folder = folder
        self._job = job
        self._outputs = Outputs(inputs)
        self._planned: dict[int, tuple[_Entry, Input]] = {}
        self._entries: dict[str, _Entry] = {}
        """By name, in lower case, as some file systems compare names."""
        self._bytes_read = 0
        self._keys: dict[int, str] = {}
        self.files: dict[int, Path] = {}
        """Where each input's result is, or is to go."""

    def __enter__(self) -> Self:
        self._outputs.folder(self._folder)
        with naming_the_output(self._folder):
            (self._folder / LEDGER).open("ab").close()
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):
            if not (self._folder / LEDGER).stat().st_size:
                (self._folder / LEDGER).unlink()
                self._outputs.abandon()

    def unfinished(self, sources: Mapping[int, Input]) -> dict[int, Input]:
        """Choose each input's file, and return those inputs that have to be run."""
        entries = self._read_ledger()
        known = {
            entry.source: entry for entry in entries.values() if entry.format == self._job.format
        }
        taken = {name.casefold() for name in (*entries, *os.listdir(self._folder))}
        shared, named = _describe(self._job), dict[str, str]()
        for index, source in sources.items():
            key = relative_path(os.path.abspath(str(source)), self._folder)
            files = source.files() if isinstance(source, Episode) else files_of(Path(source))
            # An episode's root is left out, so that a data set and its results can move together.
            given = replace(source, root=Path()) if isinstance(source, Episode) else source
            correction = self._job.corrections.get(str(source))
            recipe = fingerprint(shared, given, file_states(files), correction)
            earlier = known.get(key)
            if key not in named:
                names = (name for name in self._names(source) if name.casefold() not in taken)
                named[key] = name = earlier.name if earlier else next(names)
                taken.add(name.casefold())
                if not (earlier and earlier.recipe == recipe and self._is_intact(earlier)):
                    self._planned[index] = _Entry(name, key, self._job.format, recipe), source
            self.files[index], self._keys[index] = self._folder / named[key], key
        return {index: sources[index] for index in self._planned}

    def accept(self, index: int, outcome: Outcome) -> Outcome:
        """A file that cannot be written is the failure of its input alone."""
        try:
            if outcome.error is None:
                self._write(index, outcome)
        except OutputError as failure:
            return Outcome(error=str(failure))
        return outcome

    def _write(self, index: int, outcome: Outcome) -> None:
        entry, source = self._planned[index]
        entry = replace(entry, result=digest(encode(outcome.document)))
        if any(map(is_about_missing_model, outcome.warnings)):
            entry = replace(entry, recipe="to be run again")
        names = (name for name in self._names(source) if not os.path.lexists(self._folder / name))
        while True:
            with self._outputs.another() as outputs:
                outputs.folder(self._folder)
                outputs.write(self._folder / entry.name, outcome.document)
                # The entry goes first: a file in no entry would be taken for the user's own.
                if self._claim(entry):
                    break
                outputs.discard(self._folder / entry.name)
            entry = replace(entry, name=next(names))
        if entry.name != self._planned[index][0].name:
            key = self._keys[index]
            self.files |= {n: self._folder / entry.name for n in self._keys if self._keys[n] == key}

    def _claim(self, entry: _Entry) -> bool:
        """False if another run has meanwhile given the name to another input."""
        with naming_the_output(self._folder / LEDGER), (self._folder / LEDGER).open("ab") as file:
            file.write(f"\n{json.dumps(asdict(entry))}\n".encode())
        return self._read_ledger().get(entry.name.casefold(), entry).owner == entry.owner

    def _read_ledger(self) -> dict[str, _Entry]:
        """Takes in the new lines. A damaged line only costs its input a rerun."""
        with suppress(OSError), (self._folder / LEDGER).open("rb") as file:
            file.seek(self._bytes_read)
            for line in file:
                # A line with no end may still be being written, so it is read again next time.
                self._bytes_read += len(line) * line.endswith(b"\n")
                with suppress(ValueError, TypeError, RecursionError):
                    entry = _Entry(**json.loads(line))
                    texts = all(isinstance(value, str) for value in asdict(entry).values())
                    if texts and os.path.basename(entry.name) == entry.name:
                        key = entry.name.casefold()
                        if self._entries.get(key, entry).owner == entry.owner:
                            self._entries[key] = entry
        return self._entries

    def _is_intact(self, entry: _Entry) -> bool:
        try:
            return digest((self._folder / entry.name).read_bytes()) == entry.result
        except (OSError, ValueError):
            return False

    def _names(self, source: Input) -> Iterator[str]:
        """clip.json, then folder-clip.json, then clip-2.json and so on."""
        path, suffix = Path(os.path.abspath(str(source))), SUFFIXES[self._job.format]
        stem = path.name if os.path.isdir(path) else path.stem
        yield _short(stem) + suffix
        yield _short(f"{path.parent.name}-{stem}") + suffix
        yield from (f"{_short(stem)}-{number}{suffix}" for number in count(2))


def _short(stem: str) -> str:
    while len(os.fsencode(stem)) > _LONGEST_STEM_BYTES:
        stem = stem[:-1]
    return stem


def _describe(job: Job) -> str:
    """Everything but the input on which a result depends, this program included."""
    program = package_digest("leonard"), package_digest("leonard_vision")
    bundled = [digest(file.read_bytes()) for file in bundled_files().values()]
    movie = file_states(files_of(job.input_options.movie)) if job.input_options.movie else None
    theory = job.theory and job.theory.text
    verbs = job.lexicon.text, *job.lexicon.imported.values()
    choices = job.format, job.short, verbs, theory, job.friction, job.input_options, job.questions
    model = model_state(job.input_options.settings.hints)
    return fingerprint(program, bundled, movie, model, choices, job.min_confidence)
