"""Delimited text as spreadsheets and scripts save it."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from leonard.common.errors import InputError
from leonard.common.fields import Field

_DELIMITERS = ",;\t| "
_MOST_TITLE_LINES = 50
_LONGEST_LINE = 10_000
_GROUPED = r"[-+]?[1-9]\d{{0,2}}(?:{mark}\d{{3}})+"
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '\u2019\xa0\u202f](?=\d{3}(?!\d))")


@dataclass(frozen=True)
class Table:
    file: Path
    delimiter: str
    rows: list[tuple[int, list[str]]]
    """Line numbers and trimmed cells, from the first row that was looked for, without blanks."""
    above: list[tuple[int, list[str]]]
    """The lines before it, split in the same way."""

    def numbers(
        self, rows: Sequence[tuple[int, list[str]]], columns: dict[str, int]
    ) -> list[float]:
        """The named columns of each row in turn."""
        cells = [
            (line, name, row[column] if column < len(row) else "")
            for line, row in rows
            for name, column in columns.items()
        ]
        mark = self._decimal_mark(text for _, _, text in cells)
        return [self._number(line, name, text, mark) for line, name, text in cells]

    def _decimal_mark(self, texts: Iterable[str]) -> str | None:
        """What the unmistakable numbers use. Semicolons hint that a point may group thousands."""
        marks = {
            max(".,", key=text.rfind)
            for text in texts
            if ("." in text or "," in text)
            and not re.fullmatch(
                _GROUPED.format(mark="[.]") + "|" + _GROUPED.format(mark=","), text
            )
        }
        if len(marks) == 1:
            return marks.pop()
        return None

    def _number(self, line: int, name: str, text: str, mark: str | None) -> float:
        plain = text
        if not text.isdecimal():
            if mark is None and _EITHER_WAY.fullmatch(text):
                if "," in text or self.delimiter == ";":
                    whole = re.sub("[.,]", "", text)
                    cause = (
                        f"{name} is {text!r}, which may be {whole} or a fraction; "
                        "write it without a thousands mark, or with another number of decimals"
                    )
                    raise InputError(cause, self.file, line)
                mark = "."
            plain = _without_grouping(text, mark)
        try:
            number = float(plain)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise Field(text, self.file, str(line)).expected(f"a finite number for {name}")
        return number


def find_table(text: str, file: Path, begins: Callable[[list[str]], bool]) -> Table | None:
    """The table whose first row `begins` accepts, with whichever delimiter makes it so."""
    offset = 0
    for number, line in enumerate(io.StringIO(text[: _MOST_TITLE_LINES * _LONGEST_LINE]), 1):
        if number > _MOST_TITLE_LINES:
            break
        for delimiter in _DELIMITERS:
            if begins(_split(line, delimiter)):
                rows = list(_read_rows(text[offset:], delimiter, number, file))
                titles = enumerate(io.StringIO(text[:offset]), 1)
                above = [(place, _split(title, delimiter)) for place, title in titles]
                return Table(file, delimiter, rows, above) if rows else None
        offset += len(line)
    return None


def _split(line: str, delimiter: str) -> list[str]:
    cells = next(_reader([line[:_LONGEST_LINE]], delimiter, strict=False), [])
    return [cell.strip() for cell in cells]


def _reader(lines: Iterable[str], delimiter: str, strict: bool) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _read_rows(text: str, delimiter: str, line: int, file: Path) -> Iterator[tuple[int, list[str]]]:
    try:
        # Spaces after a closing quote are harmless, but a strict reader would refuse them.
        tidy = re.sub(rf'" +(?=[{delimiter.strip(" ")}\n])', '"', text)
        for row in _reader(io.StringIO(tidy), delimiter, strict=True):
            cells = [cell.strip() for cell in row]
            if any(cells) and not (cells[0].startswith("#") and not any(cells[1:])):
                yield line, cells
            line += 1 + sum(cell.count("\n") for cell in row)
    except csv.Error:
        raise InputError("a quotation mark here is not closed properly", file, line) from None


def _without_grouping(text: str, mark: str | None) -> str:
    text = _SPACED_THOUSANDS.sub("", text).replace("−", "-")
    for group, decimal in (",.", ".,"):
        whole = text.partition(decimal)[0]
        if mark != group and re.fullmatch(_GROUPED.format(mark=re.escape(group)), whole):
            text = text.replace(group, "")
    return text.replace(",", ".")
