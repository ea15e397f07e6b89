"""Why an event of a result holds, whether it was inferred or a person put it there."""

import math

from leonard.labels.corrections import CorrectedEvent
from leonard.logic import Explanation, explain
from leonard.result import Result
from leonard.values.events import Event
from leonard.values.models import COST_OF_LOG_ODDS, Appraisal


def explanation_of(event: Event, result: Result) -> Explanation:
    found = _inferred(event)
    if found is None:
        return Explanation(str(event), True, event.core, "given in the corrections", verb=True)
    return explain(result.lexicon, result.facts, found, result.models)


_LONGEST_ODDS = 1000


def appraisal_of(event: Event, result: Result) -> Appraisal | None:
    """None if the theory had no part in the event, or has nothing to say of it."""
    found = _inferred(event)
    if found is None or result.reconstruction is None:
        return None
    appraisal = result.reconstruction.appraise(found)
    return appraisal if appraisal.evidence or appraisal.runner_up else None


def appraisal_lines(appraisal: Appraisal) -> list[str]:
    lines = [*appraisal.evidence]
    if appraisal.runner_up:
        odds = "" if appraisal.extra_cost is None else f", {_in_odds(appraisal.extra_cost)}"
        lines.append(f"Runner-up{odds}: {appraisal.runner_up}")
    return lines


def _in_odds(extra_cost: int) -> str:
    log_odds = extra_cost / COST_OF_LOG_ODDS
    if log_odds > math.log(_LONGEST_ODDS):
        return f"over {_LONGEST_ODDS:,} times less likely"
    times = float(f"{math.exp(log_odds):.2g}")
    return "about as likely" if times == 1 else f"{times:,g} times less likely"


def _inferred(event: Event) -> Event | None:
    return event.found if isinstance(event, CorrectedEvent) else event
