"""Events as a table, for spreadsheets and data frames."""

import csv
import io
from collections.abc import Iterable

from leonard.common.json_values import plain
from leonard.result import Result
from leonard.values.events import seconds_of

_COLUMNS = (
    "source",
    "verb",
    "start_seconds",
    "end_seconds",
    "start_frame",
    "end_frame",
    "sentence",
)
_FORMULA_STARTS = ("=", "+", "-", "@")


def write_csv(result: Result) -> str:
    """The header depends on the lexicon alone, so that many inputs can share one."""
    width = max(len(result.lexicon.definitions[verb].parameters) for verb in result.lexicon.verbs)
    lines = [csv_line([*_COLUMNS, *(f"arg{number}" for number in range(1, width + 1))])]
    for event in result.events:
        times = *seconds_of(event, result.facts), *map(plain, event.core)
        words = event.sentence, *event.args, *[""] * (width - len(event.args))
        lines.append(csv_line([as_text(result.source), event.verb, *times, *map(as_text, words)]))
    return "".join(lines)


def with_row_for_no_events(table: str, source: str) -> str:
    """So that a table of several inputs accounts for each: a row with the source alone."""
    header, _, rows = table.partition("\n")
    if rows:
        return table
    return table + csv_line([as_text(source), *[""] * header.count(",")])


def csv_line(cells: Iterable[object]) -> str:
    """Python quotes only the line breaks that its own line ending has, so that must have both."""
    output = io.StringIO()
    csv.writer(output, lineterminator="\r\n").writerow(cells)
    return output.getvalue().removesuffix("\r\n") + "\n"


def as_text(cell: str) -> str:
    """The apostrophe stops a spreadsheet from running the cell as a formula."""
    return "'" + cell if cell.lstrip().startswith(_FORMULA_STARTS) else cell
