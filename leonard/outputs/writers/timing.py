"""When a player shows each event."""

from leonard.inputs.readers.clock import naming_the_movie
from leonard.result import Result
from leonard.values.events import Event


def milliseconds_shown(result: Result) -> list[tuple[int, int, Event]]:
    """For players, which have no time before 0 and cannot show an instant: that gets a frame."""
    delay, facts, shown = _picture_delay(result), result.facts, []
    for event in result.events:
        first, last = (max(frame, 0) for frame in event.core)
        start = round((delay + facts.seconds(first)) * 1000)
        end = round((delay + facts.seconds(last if last > first else first + 1)) * 1000)
        shown.append((max(start, 0), max(end, start + 1, 1), event))
    return shown


def _picture_delay(result: Result) -> float:
    """A player's clock starts with the sound, if that comes before the first frame."""
    if not (result.events and result.movie and result.movie.is_file()):
        return 0.0

    from leonard_vision.video.decoding import Movie

    with naming_the_movie(result.movie):
        return Movie(result.movie).start_seconds
