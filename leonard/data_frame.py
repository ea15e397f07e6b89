"""Events as a pandas data frame, with the columns of the CSV format and then the confidence."""

from typing import Any

from leonard.formats.writers.timing import seconds_of
from leonard.result import Result

_TIMES = ("start_seconds", "end_seconds", "start_frame", "end_frame")


def events_data_frame(result: Result) -> Any:
    try:
        import pandas  # type: ignore[import-untyped, import-not-found, unused-ignore]
    except ImportError as failure:
        raise ImportError("to_dataframe() needs pandas: pip install pandas") from failure

    width = max(len(result.lexicon.definitions[verb].parameters) for verb in result.lexicon.verbs)
    arguments = [f"arg{number}" for number in range(1, width + 1)]
    rows = [
        [
            *(result.source, event.verb, *seconds_of(event, result.facts), *event.core),
            *(event.sentence, *event.args, *[None] * (width - len(event.args)), event.confidence),
        ]
        for event in result.events
    ]
    columns = ["source", "verb", *_TIMES, "sentence", *arguments, "confidence"]
    table = pandas.DataFrame(rows, columns=columns)
    return table if rows else table.astype(dict.fromkeys((*_TIMES, "confidence"), float))
