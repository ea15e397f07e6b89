"""Why an event of a result holds, whether it was inferred or a person put it there."""

from leonard.corrections import CorrectedEvent
from leonard.events import Event
from leonard.logic import Explanation, explain
from leonard.result import Result


def explanation_of(event: Event, result: Result) -> Explanation:
    found = _inferred(event)
    if found is None:
        return Explanation(str(event), True, event.core, "given in the corrections", verb=True)
    return explain(result.lexicon, result.facts, found, result.models)


def _inferred(event: Event) -> Event | None:
    return event.found if isinstance(event, CorrectedEvent) else event
