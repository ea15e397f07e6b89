"""Warn of a formula that is valid, but seldom means what its writer expects."""

from collections.abc import Iterator

from leonard.logic.definitions import Lexicon
from leonard.logic.formulas import Call, Core, Formula, Gap, Lasting, Some, phases


def timing_advice(lexicon: Lexicon) -> Iterator[str]:
    """A verb with phases lasts through its outer ones, so a bound on it is not on its core."""
    for definition in lexicon.definitions.values():
        for part, _ in definition.body.walk():
            for call in _measured(part):
                verb = lexicon.definitions.get(call.name)
                if verb and verb.is_verb and lexicon.has_parts_in_time(call):
                    yield (
                        f"{definition.file}:{call.line}: this bound counts all of the first and "
                        f"last phase of {call.name}; for the time that is shown, "
                        f"write `core {call}`"
                    )


def _measured(formula: Formula) -> list[Call]:
    """The calls to which a bound on time applies directly."""
    parts = []
    if isinstance(formula, Lasting):
        parts = [formula.operand]
    elif isinstance(formula, Gap):
        parts = [_outer_phase(formula.parts[0], -1), _outer_phase(formula.parts[1], 0)]
    calls = (part.operand if isinstance(part, Some) else part for part in parts)
    return [call for call in calls if isinstance(call, Call) and not isinstance(call, Core)]


def _outer_phase(formula: Formula, end: int) -> Formula:
    phase = phases(formula)[end]
    return _outer_phase(phase.parts[end], end) if isinstance(phase, Gap) else phase
