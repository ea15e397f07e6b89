"""The format leonard-facts/1."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from leonard.common.fields import Field, suggestion
from leonard.common.limits import MAX_OBJECTS, MAX_TIME
from leonard.common.warning_log import warn
from leonard.inputs.parsing import documents
from leonard.inputs.parsing.number_pairs import read_pairs
from leonard.values.agent_labels import is_agent_label
from leonard.values.facts import Facts, Object
from leonard.values.occurrences import Atom, check_intervals, last_frame, merge_occurrences

_NAMED_IN_A_WARNING = 3


def read_facts(document: Field) -> Facts:
    listed: dict[Atom, list[NDArray[np.float64]]] = defaultdict(list)
    for fact in document["facts"].items():
        # With no arguments "args" may be left out, but one that is misspelt must not pass for that.
        args = [] if fact.mapping().keys() <= {"predicate", "intervals"} else fact["args"].items()
        atom = fact["predicate"].name(), tuple(arg.name() for arg in args)
        intervals = fact["intervals"]
        rows = read_pairs(intervals)
        check_intervals(rows, intervals.item)
        listed[atom].append(rows)
    occurrences = merge_occurrences(listed)

    stated = document.get("frames")
    frames = stated.whole() if stated else last_frame(occurrences)
    document.limit(frames, MAX_TIME, "frames")
    documents.repeat_warnings(document)
    return Facts(
        fps=documents.read_fps(document),
        frames=frames,
        objects=_read_objects(document, listed),
        occurrences=occurrences,
        times=documents.read_times(document, frames),
    )


def _read_objects(document: Field, atoms: Iterable[Atom]) -> tuple[Object, ...]:
    """Those listed, and then any other that a fact mentions."""
    objects = documents.read_objects(document.items_of("objects"))
    others = dict.fromkeys(name for _, args in atoms for name in args if name not in objects)
    document.limit(len(objects) + len(others), MAX_OBJECTS, "objects")
    surprising = [name for name in others if name != "table"] if objects else []
    for name in surprising[:_NAMED_IN_A_WARNING]:
        cause = f"a fact mentions {name!r}, which is not among the objects"
        warn(str(document.error(cause + suggestion(name, objects))))
    objects |= {name: is_agent_label(name) for name in others}
    nouns = {
        item["name"].name(): documents.read_noun(item) for item in document.items_of("objects")
    }
    return tuple(Object(name, agent, nouns.get(name)) for name, agent in objects.items())
