"""The format leonard-facts/1."""

from collections.abc import Sequence

from leonard.common.json_values import optional_members, plain, to_json
from leonard.values.facts import Facts
from leonard.values.occurrences import Stretches


def write_facts(facts: Facts, warnings: Sequence[str] = ()) -> str:
    document = {
        "format": "leonard-facts/1",
        "fps": plain(facts.fps),
        "frames": facts.frames,
        "objects": [item.to_json() for item in facts.objects],
        "facts": [
            {"predicate": predicate, "args": args, "intervals": _rows(stretches)}
            for (predicate, args), stretches in facts.occurrences.items()
        ],
        **optional_members(times=facts.times, warnings=warnings),
    }
    return to_json(document) + "\n"


def _rows(stretches: Stretches) -> list[list[float]]:
    return [[plain(bound) for bound in row] for row in stretches.tolist()]
