"""What is kept of each peak of the network, once the pixels are gone."""

from dataclasses import dataclass

from leonard_vision.changes import maps
from leonard_vision.features.key_frames import Floats
from leonard_vision.objects.sightings import Sighting
from leonard_vision.tracking.trails import Trail

SHORTEST_FALL = 0.2  # seconds; the theory takes a shorter state for a flicker


@dataclass(frozen=True, eq=False)
class Change:
    """A thing may leave its support, arrive on one, fall or be pushed."""

    kind: int
    begins: float
    ends: float
    """For a lift or a landing, these are the seconds between which it happens."""
    thing: Sighting
    """At its rest; or, if it falls or is pushed, at the peak."""
    clarity: float
    """How well that view shows it, from 0 to 1."""
    before: Trail | None
    after: Trail | None
    """A lift has only a trail after it, and a landing only one before. The others have both."""
    supports: list[Sighting]
    on_thing: float
    in_container: float
    """These two are log odds."""
    strength: float
    """The network's heat."""
    measures: dict[str, float]
    history: Floats
    looks: Floats

    @property
    def seconds(self) -> float:
        return (self.begins + self.ends) / 2

    @property
    def held_before(self) -> bool:
        return self.kind == maps.ARRIVES

    @property
    def held_after(self) -> bool:
        return self.kind == maps.LEAVES

    @property
    def origin(self) -> Sighting:
        """The thing where it is as the change begins."""
        if self.before and self.after:
            return self.thing.moved_to(self.before.at(self.begins))
        return self.thing

    @property
    def goal(self) -> Sighting:
        """The thing where it is as the change ends."""
        if self.before and self.after:
            return self.thing.moved_to(self.after.at(self.ends))
        return self.thing
