"""How sure the events of an input are, and what follows from doubt."""

from collections.abc import Sequence

from leonard.common.errors import InputError
from leonard.common.warning_log import warn
from leonard.values.events import Event

DOUBTFUL_BELOW = 0.7
MOSTLY_DOUBTFUL = "most events are doubtful"


def is_doubtful(event: Event) -> bool:
    return event.confidence < DOUBTFUL_BELOW


def doubt_mark(event: Event) -> str:
    """Empty for an event that is sure enough."""
    # Rounded down, so that a doubtful event never shows the threshold itself.
    return f"doubtful, {int(event.confidence * 100 + 1e-9)}%" if is_doubtful(event) else ""


def check_threshold(least: float) -> None:
    if not (hasattr(least, "__float__") and 0 <= least <= 1):
        raise InputError(f"min_confidence must be a number from 0 to 1, not {least!r}")


def sure_enough(events: Sequence[Event], least: float) -> tuple[Event, ...]:
    """Warns of doubt among all the events, since leaving some out makes the input no clearer."""
    doubtful = sum(map(is_doubtful, events))
    if doubtful > len(events) / 2:
        warn(
            f"{MOSTLY_DOUBTFUL} ({doubtful} of {len(events)} have a confidence under "
            f"{DOUBTFUL_BELOW}); check them with --report"
        )
    return tuple(event for event in events if event.confidence >= least)


def warn_of_near_misses(doubts: Sequence[str]) -> None:
    if doubts:
        more = f" (and {len(doubts) - 1} more like it)" if doubts[1:] else ""
        warn(f"{doubts[0]}{more}, but the evidence is too weak for an event; check with --report")
