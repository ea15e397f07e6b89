"""When an event happens by the clock: from its latest start to its earliest end."""

from leonard.events import Event
from leonard.facts import Facts


def seconds_of(event: Event, facts: Facts) -> tuple[float, float]:
    first, last = event.core
    return round(facts.seconds(first), 6), round(facts.seconds(last), 6)


def milliseconds_shown(event: Event, facts: Facts) -> tuple[int, int]:
    """For players, which have no time before 0 and cannot show an instant: that gets a frame."""
    first, last = (max(frame, 0) for frame in event.core)
    start = round(facts.seconds(first) * 1000)
    end = round(facts.seconds(last if last > first else first + 1) * 1000)
    return max(start, 0), max(end, start + 1, 1)
