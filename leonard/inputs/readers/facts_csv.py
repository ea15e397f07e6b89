"""Facts as a table with the columns predicate, start, end, arg1, arg2..."""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np

from leonard.common.errors import InputError
from leonard.common.fields import Field
from leonard.common.limits import MAX_OBJECTS, check_limit
from leonard.common.warning_log import warn
from leonard.inputs.parsing.documents import DEFAULT_FPS
from leonard.inputs.parsing.tables import Table, find_table
from leonard.inputs.readers.input_file import InputFile
from leonard.values.agent_labels import is_agent_label
from leonard.values.facts import Facts, Object
from leonard.values.occurrences import Atom, check_intervals, last_frame, merge_occurrences

_REQUIRED = ("predicate", "start", "end")
_ARGUMENT = re.compile(r"arg(?:ument)?([0-9]{1,4})")


def read_facts_csv(source: InputFile) -> Facts | None:
    """A header with a column missing is found too, so that the error can name it."""

    def enough(count: int) -> Table | None:
        return find_table(
            source.text, source.path, lambda row: len({*_REQUIRED} & {*map(_key, row)}) >= count
        )

    table = enough(len(_REQUIRED)) or enough(len(_REQUIRED) - 1)
    return _read_table(table) if table else None


def _read_table(table: Table) -> Facts:
    (line, header), *rows = table.rows
    columns, arguments = _read_header(header, Field(None, table.file, str(line)))
    rows = [(line, row) for line, row in rows if row != header]
    rows_of: dict[Atom, list[int]] = defaultdict(list)
    width = max(index for index, name in enumerate(header, 1) if name)
    for index, (line, row) in enumerate(rows):
        if any(row[width:]):
            cause = "this row has more cells than the header; quote any cell that holds a comma"
            raise InputError(cause, table.file, line)
        row += [""] * (width - len(row))
        atom = row[columns["predicate"]], tuple(row[column] for column in arguments)
        if atom not in rows_of:
            _check_atom(atom, table.file, line)
        rows_of[atom].append(index)

    bounds = table.numbers(rows, {name: columns[name] for name in ("start", "end")})
    intervals = np.array(bounds).reshape(-1, 2)
    check_intervals(intervals, lambda index: Field(None, table.file, str(rows[index][0])))
    occurrences = merge_occurrences(
        {
            (predicate, tuple(filter(None, args))): [intervals[indices]]
            for (predicate, args), indices in rows_of.items()
        }
    )
    names = sorted({name for _, args in rows_of for name in args if name})
    check_limit(len(names), MAX_OBJECTS, "objects", table.file)
    objects = tuple(Object(name, is_agent_label(name)) for name in names)
    return Facts(DEFAULT_FPS, last_frame(occurrences), objects, occurrences)


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def _read_header(header: list[str], place: Field) -> tuple[dict[str, int], list[int]]:
    """The required columns by name, and the arguments' columns in order."""
    columns: dict[str, int] = {}
    for column, heading in enumerate(header):
        numbered = _ARGUMENT.fullmatch(_key(heading))
        key = f"arg{int(numbered[1])}" if numbered else _key(heading)
        if key in columns:
            raise place.error(f"there are two columns named {heading!r}")
        if numbered or key in _REQUIRED:
            columns[key] = column
        elif heading:
            cause = f"the column {heading!r} is not used; arguments go in arg1, arg2..."
            warn(str(place.error(cause)))
    count = sum(key not in _REQUIRED for key in columns)
    arguments = [f"arg{number}" for number in range(1, count + 1)]
    for key in (*_REQUIRED, *arguments):
        if key not in columns:
            raise place.error(f"the header has no column {key!r}")
    return columns, [columns[key] for key in arguments]


def _check_atom(atom: Atom, file: Path, line: int) -> None:
    predicate, args = atom
    if not predicate:
        raise InputError("the predicate is missing", file, line)
    given = tuple(filter(None, args))
    if given != args[: len(given)]:
        raise InputError(f"arg{args.index('') + 1} is empty, but a later one is not", file, line)
    for name in (predicate, *given):
        Field(name, file, str(line)).name()
