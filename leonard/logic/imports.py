"""Find the files of a lexicon, and read the entries of each once."""

import os
import re
from importlib.resources import files
from typing import NamedTuple

from leonard.common.errors import LexiconError
from leonard.common.limits import MAX_LEXICON_LENGTH, MAX_NESTING, check_limit
from leonard.common.text_files import read_text
from leonard.logic.parser import Entry, Import, parse_entries

BUNDLED = ("default", "paper")

_QUOTATION_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*"|#[^\n]*')
_INCLUDE = re.compile(r"""#include\b|#\s+include\s*["<']""")


class Source(NamedTuple):
    text: str
    file: str
    """As errors name it."""
    folder: str
    """Where its imports are found."""
    path: str


def open_source(name_or_path: str | os.PathLike[str], folder: str = "") -> Source:
    if name_or_path in BUNDLED:
        bundled = files("leonard.lexicon").joinpath(f"{name_or_path}.el")
        path = str(bundled)
        return Source(bundled.read_text("utf-8"), bundled.name, os.path.dirname(path), path)
    file = os.path.join(folder, name_or_path)
    if not os.path.exists(file):
        raise LexiconError(f"no such file; the bundled lexicons are {' and '.join(BUNDLED)}", file)
    return Source(read_text(file, LexiconError), file, os.path.dirname(file), file)


class Sources:
    """The entries of a lexicon, with those of each import in its place."""

    def __init__(self, source: Source) -> None:
        self.entries: list[Entry] = []
        self.imported: dict[str, str] = {}
        """The text of each imported file, by its real path."""
        self.warnings: list[str] = []
        self._length = 0
        self._read(source, {})

    def _read(self, source: Source, importers: dict[str, str]) -> None:
        """`importers` has the name of each file that leads to this one, by its real path."""
        self._length += len(source.text)
        check_limit(self._length, MAX_LEXICON_LENGTH, "characters in a lexicon", source.file)
        self._warn_of_include(source)
        chain = {**importers, os.path.realpath(source.path): source.file}
        for entry in parse_entries(source.text, source.file):
            if isinstance(entry, Import):
                self._follow(entry, source, chain)
            else:
                self.entries.append(entry)

    def _follow(self, entry: Import, importer: Source, chain: dict[str, str]) -> None:
        place = importer.file, entry.line
        check_limit(len(chain), MAX_NESTING, "imports inside one another", *place)
        try:
            source = open_source(entry.name, importer.folder)
        except LexiconError as failure:
            raise LexiconError(f"cannot import {failure}", *place) from None
        path = os.path.realpath(source.path)
        if path in chain:
            cycle = [*chain.values(), chain[path]][list(chain).index(path) :]
            raise LexiconError(f"the imports form a cycle: {' imports '.join(cycle)}", *place)
        if path not in self.imported:
            self.imported[path] = source.text
            self._read(source, chain)

    def _warn_of_include(self, source: Source) -> None:
        """`#include` reads a file in a theory, but here it has always been a comment."""
        for found in _QUOTATION_OR_COMMENT.finditer(source.text):
            if _INCLUDE.match(found[0]):
                line = source.text.count("\n", 0, found.start()) + 1
                cause = '#include is only a comment in a lexicon; write import "FILE". instead'
                self.warnings.append(f"{source.file}:{line}: {cause}")
                return
