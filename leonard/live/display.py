"""What the page of a stream shows."""

from base64 import b64encode
from collections import deque
from dataclasses import dataclass, field

import cv2

from leonard.live.run import LiveRun
from leonard.report.footage import fills
from leonard.values.confidence import doubt_mark
from leonard.values.events import Event, seconds_of
from leonard.values.facts import Facts
from leonard_vision.recent import Recent
from leonard_vision.video.capture import Capture
from leonard_vision.video.decoding import Frame

PICTURES_A_SECOND = 10
DELAY = 3.5  # seconds by which the picture is held back, for its outlines to be ready
KEPT_SECONDS = 10
LONGER_SIDE = 800  # pixels
MOST_EVENTS = 200
RELATIONS = {
    "attached": "{} holds {}",
    "inside": "{} is in {}",
    "rests_on": "{} is on {}",
    "falling": "{} is falling",
}


@dataclass
class Display:
    """Other threads add to it while the server's read it."""

    source: str
    capture: Capture
    run: LiveRun | None = None
    warnings: deque[str] = field(default_factory=lambda: deque(maxlen=3))
    _pictures: deque[tuple[int, str]] = field(
        default_factory=lambda: deque(maxlen=KEPT_SECONDS * PICTURES_A_SECOND)
    )
    _events: deque[dict[str, object]] = field(default_factory=lambda: deque(maxlen=MOST_EVENTS))

    def add_picture(self, number: int, frame: Frame) -> None:
        step = round(self.capture.fps / PICTURES_A_SECOND)
        if not self._pictures or number >= self._pictures[-1][0] + step:
            scale = min(LONGER_SIDE / max(frame.size), 1)
            width, height = (max(round(side * scale), 1) for side in frame.size)
            jpeg = cv2.imencode(".jpg", frame.image((width, height)))[1].tobytes()
            self._pictures.append((number, f"data:image/jpeg;base64,{b64encode(jpeg).decode()}"))

    def add_event(self, event: Event, facts: Facts) -> None:
        seconds = seconds_of(event, facts)[1]
        self._events.append({"text": event.sentence, "at": seconds, "doubt": doubt_mark(event)})

    def state(self) -> dict[str, object]:
        pictures, latest = list(self._pictures), self.run.latest if self.run else None
        state = {"source": self.source, "events": [*self._events], "warnings": [*self.warnings]}
        if not pictures:
            return {**state}
        newest = pictures[-1][0]
        wanted = min(newest - DELAY * self.capture.fps, latest[0].stop - 1) if latest else newest
        number, picture = max((one for one in pictures if one[0] <= wanted), default=pictures[0])
        return {
            **state,
            "picture": picture,
            "now": pictures[-1][1],
            "behind": (newest - number) / self.capture.fps,
            **(_scene(number, *latest) if latest else {}),
        }


def _scene(number: int, recent: Recent, facts: Facts) -> dict[str, object]:
    tracks, frame = recent.tracks, number - recent.first
    colours, agents = fills(tracks.objects), {one.name for one in facts.objects if one.agent}
    outlines = [
        {"name": track.name, "colour": colours[track.name], "points": polygon.tolist()}
        for track in (tracks.objects if 0 <= frame < tracks.frames else ())
        if (polygon := track.polygons[frame]) is not None
    ]
    holding = {
        atom
        for atom, rows in facts.occurrences.items()
        if ((rows[:, 0] <= number) & (number < rows[:, 1])).any()
    }
    relations = [
        words.format(*args)
        for predicate, words in RELATIONS.items()
        for name, args in sorted(holding)
        if name == predicate and len(args) == words.count("{}")
        # A joint is listed both ways round, and a container also bears what is in it.
        if name != "attached" or args[0] in agents
        if name != "rests_on" or ("inside", args) not in holding
    ]
    return {"size": [tracks.width, tracks.height], "outlines": outlines, "relations": relations}
