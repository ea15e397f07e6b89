"""Our laws by name, and the listing that `leonard-asp laws` prints."""

from collections.abc import Callable, Iterable
from functools import partial

from leonard.intervals.allen import RELATIONS
from leonard.intervals.laws import algebra, durations, errata, operations, relations
from leonard.intervals.laws.claims import Claim, decide

Law = Callable[[], Iterable[Claim]]

OURS: dict[str, dict[str, Law]] = {
    "Allen's relations": {
        "the engine's relations are the paper's (1) to (13)": relations.as_defined,
        "exactly one relation holds between any two intervals": relations.exactly_one,
        "each relation has its converse": relations.converses,
        "the 13x13 composition table, derived, is Allen's": relations.composition,
        "the nine relations of `sometime` are those that share a moment": relations.overlap,
    },
    "The span of two intervals": {
        "span is commutative": relations.span_commutes,
        "span is associative": relations.span_associates,
        "span is idempotent": relations.span_is_idempotent,
    },
    "Normalisation": {
        "normalisation keeps the extension": operations.keeps_the_extension,
        "normalisation drops what is empty": operations.drops_what_is_empty,
        "normalisation is idempotent": operations.normalising_is_idempotent,
        "normalisation is canonical": operations.normalising_is_canonical,
    },
    "The rules, against the paper's definitions": {
        "intersection is sound and complete": operations.intersection,
        "complement is sound and complete": operations.complement,
        "difference is sound and complete": operations.difference,
        **{
            f"{name} is sound and complete for {relation}": partial(law, relation)
            for name, law in (("D", operations.related), ("I", operations.joined))
            for relation in RELATIONS
        },
        "span is sound and complete": operations.span,
    },
    "The engine's short cuts": {
        "a primitive holds of just the intervals inside its stretch": operations.throughout,
        "the moments that a spanning interval covers are found exactly": operations.covered,
        "so are the intervals that share a moment with a stretch": operations.overlapping,
        "the sweep's ranges overlap for every related pair": operations.sweep_misses_nothing,
    },
    "The operators": {
        "De Morgan's two laws": algebra.de_morgan,
        "double negation": algebra.double_negation,
        "`;` is associative": algebra.then_associates,
        "`and{R}` distributes over `or`, on either side": algebra.join_distributes,
        "`sometime{R}` distributes over `or`": algebra.sometime_distributes,
        "`and` keeps liquidity": operations.intersection_keeps_liquidity,
        "with two disjoint closed intervals, the paper's kinds hold an instant": (
            errata.instant_between
        ),
    },
    "Time, repetition and wildcards": {
        "`lasting`: the bounds are the earliest start and the latest end": (
            durations.bounds_are_the_extent
        ),
        "`;{3s}`: each part can be stretched to its bound, wherever the whole is": (
            durations.parts_stretch_to_the_gap
        ),
        "`;{3s}`: it is known whether a part reaches its bound or only nears it": (
            durations.bounds_are_attained
        ),
        "`repeated`: one spanning interval gains nothing": durations.repeating_one_adds_nothing,
        "`repeated`: a run starts where its first part does": durations.runs_start_with_their_first,
        "`_`: never of some object is never of each": durations.never_some_is_never_each,
    },
}


def report_laws(write: Callable[[str], object] = print) -> bool:
    """List each law as proved or refuted, a line at a time. True if all of ours hold."""
    ours = [_report(title, laws, write) for title, laws in OURS.items()]
    papers = _report("The paper's own formulas, which we correct", errata.ERRATA, write)
    proved, count = sum(map(sum, ours)), sum(map(len, ours))
    write(f"{proved} of our {count} laws are proved.")
    write(f"{papers.count(False)} of these {len(papers)} claims of the paper are refuted.")
    return proved == count


def _report(title: str, laws: dict[str, Law], write: Callable[[str], object]) -> list[bool]:
    write(title)
    outcomes = []
    for name, law in laws.items():
        verdict = decide(law())
        write(f"  {'proved' if verdict else 'refuted':9}{name}")
        if not verdict:
            write(f"{'':13}{verdict.evidence}")
        outcomes.append(verdict.proved)
    write("")
    return outcomes
