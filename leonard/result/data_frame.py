"""Events as a pandas data frame, with the columns of the CSV format and then the confidence."""

from collections.abc import Sequence
from typing import Any

from leonard.logic import Lexicon
from leonard.values.events import Event, seconds_of
from leonard.values.facts import Facts

_TIMES = ("start_seconds", "end_seconds", "start_frame", "end_frame")


def events_data_frame(source: str, events: Sequence[Event], facts: Facts, lexicon: Lexicon) -> Any:
    try:
        import pandas  # type: ignore[import-untyped, import-not-found, unused-ignore]
    except ImportError as failure:
        raise ImportError("to_dataframe() needs pandas: pip install pandas") from failure

    width = max(len(lexicon.definitions[verb].parameters) for verb in lexicon.verbs)
    arguments = [f"arg{number}" for number in range(1, width + 1)]
    rows = [
        [
            *(source, event.verb, *seconds_of(event, facts), *event.core),
            *(event.sentence, *event.args, *[None] * (width - len(event.args)), event.confidence),
        ]
        for event in events
    ]
    columns = ["source", "verb", *_TIMES, "sentence", *arguments, "confidence"]
    table = pandas.DataFrame(rows, columns=columns)
    return table if rows else table.astype(dict.fromkeys((*_TIMES, "confidence"), float))
