"""What each object is called, and which are agents."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from leonard.common.errors import InputError
from leonard.common.fields import suggestion
from leonard.inputs.readers.settings import Renaming
from leonard.values.agent_labels import is_agent_label
from leonard.values.facts import Object

_LISTED_IN_AN_ERROR = 12


@dataclass(frozen=True)
class Candidate:
    """An object as its input knows it."""

    label: str | None
    identity: str | None = None
    agent: bool | None = None
    """None if the input does not say."""


def name_objects(
    candidates: Sequence[Candidate],
    agents: Sequence[str],
    renamings: Sequence[Renaming],
    file: Path,
) -> list[Object]:
    """`agents`, if there are any, replace what the input and its labels say."""
    candidates = list(candidates)
    original = list(candidates)
    names = _unique_names([_label(candidate, False) for candidate in candidates], set())
    renamed: dict[int, Renaming] = {}
    for renaming in renamings:
        first, *others = _find(renaming.track, original, names, file, only_one=True)
        if others:
            cause = f"{1 + len(others)} objects are labelled {renaming.track!r}; pick one by its id"
            raise InputError(cause, file)
        if renamed.setdefault(first, renaming) is not renaming:
            both = f"both {renamed[first].name!r} and {renaming.name!r}"
            raise InputError(f"the settings name {names[first]!r} {both}", file)
        agent = renaming.agent
        if agent is None and not is_agent_label(renaming.name):
            agent = _is_agent(original[first])
        candidates[first] = replace(original[first], label=renaming.name, agent=agent)

    is_agent = [_is_agent(candidate) for candidate in candidates]
    if agents:
        known = [renamed[n].name if n in renamed else name for n, name in enumerate(names)]
        chosen = {index for agent in agents for index in _find(agent, original, known, file)}
        is_agent = [index in chosen for index in range(len(candidates))]
    kept = [index for index in range(len(candidates)) if index not in renamed]
    labels = [_label(candidates[index], is_agent[index]) for index in kept]
    final = dict(zip(kept, _unique_names(labels, {r.name for r in renamed.values()}), strict=True))
    final |= {index: renaming.name for index, renaming in renamed.items()}
    return [Object(final[index], agent) for index, agent in enumerate(is_agent)]


def _is_agent(candidate: Candidate) -> bool:
    return is_agent_label(candidate.label or "") if candidate.agent is None else candidate.agent


def _label(candidate: Candidate, agent: bool) -> str:
    if candidate.label is None:
        return "hand" if agent else f"object_{candidate.identity}"
    annotated = candidate.agent is None
    return "table" if annotated and candidate.label.casefold() == "table" else candidate.label


def _unique_names(labels: list[str], reserved: set[str]) -> list[str]:
    """red, red_2, red_3..., stepping over any that is another object's own label."""
    taken, own, names = set(reserved), set(labels), []
    for label in labels:
        numbered = (f"{label}_{number}" for number in count(2))
        free = (name for name in numbered if name not in taken and name not in own)
        names.append(next(free) if label in taken else label)
        taken.add(names[-1])
    return names


def _find(
    wanted: str,
    candidates: Sequence[Candidate],
    names: Sequence[str],
    file: Path,
    only_one: bool = False,
) -> list[int]:
    """The objects with this label, or else this name, id, or label in another case."""
    labels = [candidate.label for candidate in candidates]
    identities = [candidate.identity for candidate in candidates]
    folded = [label and label.casefold() for label in labels]
    ways = [(labels, wanted), (names, wanted), (identities, wanted), (folded, wanted.casefold())]
    for keys, key in ways[only_one:]:
        if found := [index for index, other in enumerate(keys) if other == key]:
            return found
    listed = ", ".join(names[:_LISTED_IN_AN_ERROR]) + ", ..." * (len(names) > _LISTED_IN_AN_ERROR)
    hint = suggestion(wanted, names) or f"; the objects are: {listed or 'none'}"
    raise InputError(f"no object has the name, label or id {wanted!r}{hint}", file)
