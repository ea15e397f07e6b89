"""Typing slips in a facts file, which would otherwise lose events without a word."""

import unicodedata

from leonard.common.fields import suggestion
from leonard.common.warning_log import warn
from leonard.logic import Lexicon
from leonard.values.facts import Facts

_MOST_OF_A_KIND = 5


def warn_of_slips(facts: Facts, lexicon: Lexicon, found_events: bool) -> None:
    """Facts may serve several lexicons, so an unused predicate is suspect only if it is spelt
    almost as a primitive is, or if nothing was found."""
    arities = dict.fromkeys((predicate, len(args)) for predicate, args in facts.occurrences)
    primitives = {_roughly(name): name for name in lexicon.primitives}
    slips = []
    for predicate, arity in arities:
        if primitive := lexicon.primitives.get(predicate):
            if arity != primitive.arity:
                slips.append(
                    f"facts of {predicate!r} with {arity} arguments are left out; "
                    f"it takes {primitive.arity}"
                )
        elif meant := primitives.get(_roughly(predicate)):
            slips.append(f"the lexicon has no primitive {predicate!r}; did you mean {meant!r}?")
        elif not found_events and (hint := suggestion(predicate, lexicon.primitives)):
            slips.append(f"the lexicon has no primitive {predicate!r}{hint}")
    if arities and not slips and not any(name in lexicon.primitives for name, _ in arities):
        slips.append("no predicate of these facts is a primitive of the lexicon; see --lexicon")
    warn(*slips[:_MOST_OF_A_KIND], *_look_alikes(facts)[:_MOST_OF_A_KIND])


def _look_alikes(facts: Facts) -> list[str]:
    firsts: dict[str, str] = {}
    return [
        f"{first!r} and {item.name!r} are taken as two objects"
        for item in facts.objects
        if (first := firsts.setdefault(_roughly(item.name), item.name)) != item.name
    ]


def _roughly(name: str) -> str:
    """Without what people overlook: case, width, and spaces or marks at the ends."""
    return unicodedata.normalize("NFKC", name).casefold().strip(" \t\n.?")
