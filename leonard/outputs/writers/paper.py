"""The notation of the paper's Figure 5: the events, then the primitives they were inferred from."""

import json
import re
from collections import defaultdict
from collections.abc import Sequence

from leonard.common.json_values import plain
from leonard.result import Result


def write_paper(result: Result) -> str:
    events: dict[str, list[str]] = defaultdict(list)
    for event in result.events:
        term = _term(_symbol(event.verb), event.args)
        events[term].append(f"[{_range(event.start)},{_range(event.end)}]")
    primitives = {
        _term(_symbol(predicate) + "?", args): [
            f"[[{plain(start)}:{plain(stop)}]]" for start, stop in stretches.tolist()
        ]
        for (predicate, args), stretches in result.facts.occurrences.items()
    }
    return "\n".join(
        "".join(f"{term}@{{{', '.join(intervals)}}}\n" for term, intervals in listing.items())
        for listing in (events, primitives)
        if listing
    )


def _term(head: str, args: Sequence[str]) -> str:
    return f"({' '.join([head, *map(_symbol, args)])})"


def _symbol(name: str) -> str:
    """A name that upper case would blur, or that is not one word, is quoted."""
    if re.fullmatch(r"[a-z0-9_]+", name):
        return name.upper().replace("_", "-")
    return json.dumps(name, ensure_ascii=False)


def _range(bounds: Sequence[float | None]) -> str:
    low, high = bounds
    return f"[{'-inf' if low is None else plain(low)},{'inf' if high is None else plain(high)}]"
