"""Which of the things that come or go are objects, and not parts of an agent or gaps between."""

from collections.abc import Container
from functools import cached_property

from leonard_vision.objects.appearance import (
    ALONE,
    BLOCK_LIKE,
    CRISP,
    CRISPEST,
    LASTING,
    PLAIN_TO_SEE,
    REGULAR,
    SETTLED,
    Appearance,
)
from leonard_vision.objects.independence import leaves_behind, outwaits, takes_along
from leonard_vision.objects.rests import TRACE_SHARE, Rest
from leonard_vision.objects.sightings import Sighting

# Pixels near a still object that the agent covers or uncovers
TRAVEL = 100
LONG_TRAVEL = 400  # where there is less other evidence
FAR_TRAVEL = 2000  # more than a robot makes while one of its links is still

# Shares of an object's surroundings that stay when it goes
LEFT_BEHIND = 0.6  # if it is in a pile
MOSTLY_LEFT_BEHIND = 0.8
ALL_LEFT_BEHIND = 0.93

# Area that goes with an object, over its own
WITH_ITS_SHADOW = 2.2
TAKEN_ALONG = 4.0  # with its other colours, and what was moved beside it

# Area over that of a sure object
KIN_AREAS = (0.3, 2.0)  # for another view of it
TWIN_AREAS = (0.6, 1.6)  # for another of its kind

MOST_DOUBTS = 2  # an object in a pile raises one or two, and a link of a robot more


class Candidate(Appearance):
    """Its looks, and how it behaves."""

    @cached_property
    def sure(self) -> bool:
        """It looks like an object, outwaits the agent, and leaves without it."""
        if self._leaves_cleanly:
            return True
        solidity = self.rest.patch.solidity
        crisp = solidity >= CRISP if self.striking else solidity >= CRISPEST
        if not crisp or not self._independent or (self.room_coloured and not self.striking):
            return False
        doubts = [
            not self.striking,
            self.room_coloured,
            solidity < BLOCK_LIKE,
            not self._outwaits(SETTLED, FAR_TRAVEL),
            not self._outwaits(SETTLED, LONG_TRAVEL),
            not self._outwaits(LASTING, TRAVEL),
            self._left_behind < MOSTLY_LEFT_BEHIND,
            not self._takes_along_at_most(WITH_ITS_SHADOW),
        ]
        return sum(doubts) <= MOST_DOUBTS

    @property
    def likely(self) -> bool:
        """It would be sure, had it a simpler shape or been seen apart from the agent."""
        if not self.fits or self.rest.patch.solidity < REGULAR:
            return False
        return (self.striking and self._outwaits(SETTLED, LONG_TRAVEL)) or self._independent

    @property
    def could_be_held(self) -> bool:
        """Even if it never leaves the hand."""
        patch = self.rest.patch
        return (
            self.fits
            and self.striking
            and self.unmistakable
            and patch.solidity >= REGULAR
            and not self.rest.never_gone
            and patch.margin(self.chunk.images.shape[1:]) > patch.size / 2
        )

    def resembles(self, sure: Rest) -> bool:
        """It is like a sure object, and either outwaits the agent or stands apart from it."""
        rest = self.rest
        # What is there at the same time is another thing, and so must be its twin.
        twin = sure.covers(rest.sighting.step) and not rest.patch.shared(sure.patch)
        least, most = TWIN_AREAS if twin else KIN_AREAS
        distinct = rest.contrast >= PLAIN_TO_SEE and rest.patch.solidity >= CRISP
        return (
            self.fits
            and not rest.throughout
            and least < rest.patch.area / sure.patch.area < most
            and (rest.same_shade(sure) if twin else rest.same_colour(sure))
            and (rest.sighting.familiar or self.stands_out or (distinct and self._parts))
            and (self._outwaits(0, TRAVEL) or (self.island <= ALONE and self.stands_in_the_room))
        )

    def swallows(self, other: Rest) -> bool:
        """As a pile does, when it is taken for one thing."""
        return bool(
            other.shown[self.rest.sighting.step] > TRACE_SHARE
            and self.rest.patch.shared(other.patch) > other.patch.area / 2
            and not self.rest.same_colour(other)
        )

    @property
    def _leaves_cleanly(self) -> bool:
        """It lies alone for a while and nothing else goes with it, whatever its shape."""
        return (
            self.fits
            and self.stands_free
            and self.rest.contrast >= PLAIN_TO_SEE
            and not self.agent_coloured
            and self._outwaits(LASTING, LONG_TRAVEL)
            and self._left_behind >= ALL_LEFT_BEHIND
            and self._takes_along_at_most(ALONE)
        )

    @property
    def _independent(self) -> bool:
        travel = TRAVEL if self.striking else LONG_TRAVEL
        return self.fits and self.stands_out and self._outwaits(SETTLED, travel) and self._parts

    @cached_property
    def _parts(self) -> bool:
        """From what is around it, when it goes."""
        return self._left_behind >= LEFT_BEHIND and self._takes_along_at_most(TAKEN_ALONG)

    @cached_property
    def _left_behind(self) -> float:
        return leaves_behind(self.rest, self.chunk)

    @cached_property
    def _wait(self) -> tuple[float, int]:
        return outwaits(self.rest, self.chunk)

    def _outwaits(self, seconds: float, travel: int) -> bool:
        return self.seconds >= seconds and self._wait[0] >= seconds and self._wait[1] >= travel

    def _takes_along_at_most(self, areas: float) -> bool:
        return takes_along(self.rest, self.chunk, self.background, areas) <= areas


def objects_among(candidates: list[Candidate], known: Container[Sighting]) -> list[Candidate]:
    """The sure ones and their like. Only where none is sure are weaker signs trusted."""
    leaders = (
        [c for c in candidates if c.rest.sighting.name or c.rest.sighting in known or c.sure]
        or [c for c in candidates if c.likely]
        or sorted((c for c in candidates if c.could_be_held), key=lambda c: c.rest.patch.area)[-1:]
    )

    def follows(candidate: Candidate) -> bool:
        like_one = any(candidate.resembles(leader.rest) for leader in leaders)
        return like_one and not any(candidate.swallows(leader.rest) for leader in leaders)

    return [candidate for candidate in candidates if candidate in leaders or follows(candidate)]
