"""Events as a table, for spreadsheets and data frames."""

import csv
import io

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
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow([*_COLUMNS, *(f"arg{number}" for number in range(1, width + 1))])
    for event in result.events:
        times = *seconds_of(event, result.facts), *map(plain, event.core)
        words = event.sentence, *event.args, *[""] * (width - len(event.args))
        writer.writerow([as_text(result.source), event.verb, *times, *map(as_text, words)])
    return output.getvalue()


def with_row_for_no_events(table: str, source: str) -> str:
    """So that a table of several inputs accounts for each: a row with the source alone."""
    header, _, rows = table.partition("\n")
    if rows:
        return table
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerow([as_text(source), *[""] * header.count(",")])
    return table + output.getvalue()


def as_text(cell: str) -> str:
    """The apostrophe stops a spreadsheet from running the cell as a formula."""
    return "'" + cell if cell.lstrip().startswith(_FORMULA_STARTS) else cell
