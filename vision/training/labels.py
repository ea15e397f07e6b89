"""What the labels say of where each thing is, and when it is carried."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.objects.things import Thing
from leonard_vision.video.chunks import Chunk, View

Array = NDArray[Any]
Clip = dict[str, Any]

SLACK = 9.0  # working pixels by which a track may miss a labelled box


@dataclass(frozen=True, eq=False)
class Event:
    """A pick-up, or the put-down or drop that ends a carry."""

    lifts: bool
    second: float
    centre: Array
    sides: Array
    thing: str
    on_thing: bool | None
    """None if the label leaves it open."""
    in_container: bool

    def holds(self, centres: Array) -> Array:
        return np.asarray((np.abs(centres - self.centre) <= 0.6 * self.sides + SLACK).all(axis=-1))


@dataclass(frozen=True)
class Carry:
    """An end is None if it is not in the clip."""

    lift: Event | None
    landing: Event | None

    @property
    def events(self) -> list[Event]:
        return [event for event in (self.lift, self.landing) if event]

    def covers(self, seconds: Array) -> Array:
        start = self.lift.second if self.lift else -np.inf
        end = self.landing.second if self.landing else np.inf
        return np.asarray((seconds > start) & (seconds < end))


@dataclass(frozen=True, eq=False)
class History:
    """The carries of one thing, in order."""

    carries: list[Carry]

    @property
    def events(self) -> list[Event]:
        return [event for carry in self.carries for event in carry.events]

    def places(self, seconds: Array) -> tuple[Array, Array]:
        """The centre and the sides of its box at each time. The centre is NaN in a carry."""
        events = self.events
        nearest = np.abs(seconds[:, None] - [event.second for event in events]).argmin(axis=1)
        centres = np.array([event.centre for event in events])[nearest]
        for carry in self.carries:
            centres[carry.covers(seconds)] = np.nan
        return centres, np.array([event.sides for event in events])[nearest]


def events_in(
    clip: Clip, times: list[float], view: View, chunk: Chunk, steps: range, things: list[Thing]
) -> Iterator[Event]:
    """A label with no box takes that of the thing of its colour that moves most."""
    starts = [*chunk.numbers, chunk.stop]
    hollow = {label.get("onto") for label in clip["events"] if label.get("into")} - {None}
    unique = {(one["frame"], one["args"][1], one["verb"]): one for one in clip["events"]}
    for label in sorted(unique.values(), key=lambda label: label["frame"]):
        inside = starts[steps.start] <= label["frame"] < starts[steps.stop]
        if not inside or label["verb"] not in ("pick_up", "put_down", "drop"):
            continue
        second = times[label["frame"]]
        if "box" in label:
            box = np.reshape(label["box"], (2, 2)) * view.whole - (view.left, view.top)
        elif (box := _box_by_colour(label["args"][1], second, chunk, things)) is None:
            continue
        supports = label["args"][2].split("|") if label["verb"] != "drop" else ["table", "*"]
        yield Event(
            lifts=label["verb"] == "pick_up",
            second=second,
            centre=box.mean(axis=0),
            sides=box[1] - box[0],
            thing=label.get("thing", label["args"][1]),
            on_thing=None if "table" in supports and supports[1:] else supports != ["table"],
            in_container=label.get("onto") in hollow,
        )


def _box_by_colour(names: str, second: float, chunk: Chunk, things: list[Thing]) -> Any:
    step, around = np.abs(chunk.seconds - second).argmin(), np.abs(chunk.seconds - second) < 1.5
    travels = {
        place: np.nanmax(np.hypot(*(thing.centres()[around] - place.centre).T))
        for thing in things
        if (place := thing.places[step])
        and {"*", colour.name_of(thing.best_view.pixels)} & set(names.split("|"))
    }
    if not any(travels.values()):
        return None
    hull = max(travels, key=travels.__getitem__).hull
    return np.array([hull.min(axis=0) - 1, hull.max(axis=0) + 2])


def histories(events: list[Event]) -> list[History]:
    """A landing ends the nearest carry of such a thing, and a lift goes on from one nearby."""
    found: list[History] = []
    for event in events:

        def distance(history: History, event: Event = event) -> float:
            return float(np.abs(history.events[-1].centre - event.centre).max())

        open_to = [
            history
            for history in found
            if history.events[-1].thing == event.thing and history.events[-1].lifts != event.lifts
            if not event.lifts or distance(history) < 1.2 * max(event.sides.max(), 25)
        ]
        history = min(open_to, key=distance, default=None)
        if history is None:
            found.append(History([Carry(event, None) if event.lifts else Carry(None, event)]))
        elif event.lifts:
            history.carries.append(Carry(event, None))
        else:
            history.carries[-1] = Carry(history.carries[-1].lift, event)
    return found
