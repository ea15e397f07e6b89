"""Which of the things that come or go are objects, and not parts of an agent or gaps between."""

from collections.abc import Container
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from leonard_vision import colour
from leonard_vision.background import FIXED_MOBILITY, Background
from leonard_vision.colour import Map
from leonard_vision.footage import Reel
from leonard_vision.independence import leaves_behind, outwaits, takes_along
from leonard_vision.rests import Rest
from leonard_vision.sightings import Sighting

# Looks
SMALLEST_MOVER = 100  # working pixels, unless it is unmistakable
SMALLEST_PLAIN = 250  # the same, for a thing whose colour is not striking
LARGEST_MOVER = 0.06  # of the picture
FAINTEST = 2.5  # colour steps between an object that stands free and its surroundings
NOTICEABLE = 10.0  # the same, if it alone has its colour
PLAIN_TO_SEE = 17.0  # the same, if it leaves cleanly
STRIKING = 24.0  # the same, for colour to be enough
UNMISTAKABLE = 42.0  # the same, and its vividness
FAIRLY_SOLID = 0.75  # area over that of the hull
REGULAR = 0.8  # solidity that hands and grippers seldom reach
CRISP = 0.84  # solidity of a whole view of an object
CRISPEST = 0.9  # the same, if its colour is not striking
ROOM_COLOURED = 6.0  # the plate's pixels of its colour, over its area, for it to be a gap
AGENT_COLOURED = 3.5  # moving pixels of an object's colour, over its area
OWN_COLOURED = 1.3  # the same, if nothing else that moves has it

# Behaviour
SETTLED = 0.25  # seconds for which an object keeps still
LASTING = 0.8  # the same for a faint thing, as a shadow seldom does
TRAVEL = 100  # pixels near an object that the agent covers or uncovers meanwhile
LONG_TRAVEL = 400  # the same, where there is less other evidence
ALONE = 1.35  # foreground joined to an object that stands free, over its own area
ROOM_SHARE = 0.75  # of the surroundings of an object that stands free
LEFT_BEHIND = 0.6  # of its surroundings that stay when it goes
ALL_LEFT_BEHIND = 0.93
TAKEN_ALONG = 4.0  # area that goes with it, over its own: its shadow, and its other colours
KIN_AREAS = (0.3, 2.0)  # of a sure object's, for another view of it or of its like
TWIN_AREAS = (0.6, 1.6)


@dataclass(frozen=True, eq=False)
class Candidate:
    rest: Rest
    island: float
    """The least of its sightings'."""
    reel: Reel
    background: Background
    moving: Map
    """The histogram of an average frame's foreground."""

    @cached_property
    def sure(self) -> bool:
        """It looks like an object, outwaits the agent, and leaves without it."""
        if self._leaves_cleanly:
            return True
        solidity = self.rest.patch.solidity
        if solidity < CRISP or not self._independent:
            return False
        if self._commonness(self.background.colours) > ROOM_COLOURED:
            return self._striking and self.island <= ALONE
        return self._striking or solidity >= CRISPEST

    def resembles(self, sure: Rest) -> bool:
        """It is like a sure object, and either outwaits the agent or stands apart from it."""
        rest = self.rest
        # What is there at the same time is another thing, and so must be its twin.
        twin = sure.covers(rest.sighting.step) and not rest.patch.shared(sure.patch)
        least, most = TWIN_AREAS if twin else KIN_AREAS
        return (
            self._fits
            and not rest.throughout
            and least < rest.patch.area / sure.patch.area < most
            and (rest.same_shade(sure) if twin else rest.same_colour(sure))
            and (rest.sighting.familiar or self._stands_out or self._parts_in_plain_view)
            and (self._outwaits(0, TRAVEL) or (self.island <= ALONE and self.stands_in_the_room))
        )

    @property
    def likely(self) -> bool:
        """It would be sure, had it a simpler shape or been seen apart from the agent."""
        if self.rest.patch.solidity < REGULAR:
            return False
        waits = self._fits and self._striking and self._outwaits(SETTLED, LONG_TRAVEL)
        return waits or self._independent

    @property
    def unmistakable(self) -> bool:
        rest = self.rest
        return min(rest.contrast, float(colour.vividness(rest.colour))) >= UNMISTAKABLE

    @property
    def could_be_held(self) -> bool:
        """Even if it never leaves the hand."""
        patch = self.rest.patch
        return (
            self._fits
            and self._striking
            and self.unmistakable
            and patch.solidity >= REGULAR
            and not self.rest.never_gone
            and patch.margin(self.reel.images.shape[1:]) > patch.size / 2
        )

    @cached_property
    def stands_in_the_room(self) -> bool:
        """Around a part of a robot that the plate holds are the robot's colours, not the room's."""
        rest, images = self.rest, self.reel.images
        if rest.contrast < STRIKING or self._seconds < SETTLED:
            return False
        around = rest.patch.filled.ring(2, 6, images.shape[1:]).pixels(images[rest.sighting.step])
        fixed = self.background.mobility[colour.bins(around)] < 2 * FIXED_MOBILITY
        return bool(fixed.mean() >= ROOM_SHARE)

    @property
    def _fits(self) -> bool:
        area = self.rest.patch.area
        largest = LARGEST_MOVER * self.reel.images[0, ..., 0].size
        return area <= largest and (area >= SMALLEST_MOVER or self.unmistakable)

    @property
    def _stands_out(self) -> bool:
        return self._striking or self._stands_free or self._has_its_own_colour

    @cached_property
    def _independent(self) -> bool:
        travel = TRAVEL if self._striking else LONG_TRAVEL
        return self._fits and self._stands_out and self._outwaits(SETTLED, travel) and self._parts

    @cached_property
    def _parts(self) -> bool:
        """From what is around it, when it goes."""
        return (
            leaves_behind(self.rest, self.reel) >= LEFT_BEHIND
            and takes_along(self.rest, self.reel, self.background, TAKEN_ALONG) <= TAKEN_ALONG
        )

    @property
    def _parts_in_plain_view(self) -> bool:
        rest = self.rest
        return rest.contrast >= PLAIN_TO_SEE and rest.patch.solidity >= CRISP and self._parts

    @property
    def _leaves_cleanly(self) -> bool:
        """It lies alone for a while and nothing else goes with it, whatever its shape."""
        rest = self.rest
        return (
            self._fits
            and self._stands_free
            and rest.contrast >= PLAIN_TO_SEE
            and self._outwaits(LASTING, LONG_TRAVEL)
            and leaves_behind(rest, self.reel) >= ALL_LEFT_BEHIND
            and takes_along(rest, self.reel, self.background, ALONE) <= ALONE
        )

    @cached_property
    def _shows_the_room(self) -> bool:
        """As a gap between two fingers does, or a place where the plate holds the agent."""
        rest, background = self.rest, self.background
        behind = background.mobility[colour.bins(rest.patch.core.pixels(background.plate))]
        return bool(
            (rest.in_plate or np.median(behind) > FIXED_MOBILITY)
            and self._commonness(background.colours) > ROOM_COLOURED
        )

    @cached_property
    def _striking(self) -> bool:
        rest = self.rest
        if rest.contrast < STRIKING or rest.patch.solidity < FAIRLY_SOLID:
            return False
        return not self._shows_the_room and self._commonness(self.moving) < AGENT_COLOURED

    @cached_property
    def _has_its_own_colour(self) -> bool:
        return (
            self.rest.contrast >= NOTICEABLE
            and self.rest.patch.area >= SMALLEST_PLAIN
            and self._commonness(self.moving) < OWN_COLOURED
            and self._commonness(self.background.colours) < ROOM_COLOURED / 2
        )

    @cached_property
    def _stands_free(self) -> bool:
        rest = self.rest
        if self.island > ALONE or rest.in_plate or rest.patch.area < SMALLEST_PLAIN:
            return False
        if rest.contrast >= STRIKING:
            return True
        at_an_end = rest.first == 0 or rest.last == len(self.reel) - 1
        return (
            rest.contrast >= FAINTEST
            and (at_an_end or self._seconds >= LASTING)
            and not self._shows_the_room
        )

    @property
    def _seconds(self) -> float:
        return float(self.reel.seconds[self.rest.last] - self.reel.seconds[self.rest.first])

    @cached_property
    def _wait(self) -> tuple[float, int]:
        return outwaits(self.rest, self.reel)

    def _outwaits(self, seconds: float, travel: int) -> bool:
        return self._seconds >= seconds and self._wait[0] >= seconds and self._wait[1] >= travel

    @cached_property
    def _own(self) -> Map:
        """How many of its pixels have about the colour of each."""
        index = colour.bins(self.rest.pixels)
        return np.asarray(colour.histogram(index)[index] * (self.rest.patch.area / len(index)))

    def _commonness(self, histogram: Map) -> float:
        """The pixels of its colour in a histogram, over its area."""
        return float(np.median(histogram[colour.bins(self.rest.pixels)] / self._own))


def objects_among(candidates: list[Candidate], known: Container[Sighting]) -> list[Candidate]:
    """The sure ones and their like. Only where none is sure are weaker signs trusted."""
    leaders = (
        [c for c in candidates if c.rest.sighting.name or c.rest.sighting in known or c.sure]
        or [c for c in candidates if c.likely]
        or sorted((c for c in candidates if c.could_be_held), key=lambda c: c.rest.patch.area)[-1:]
    )
    return [
        candidate
        for candidate in candidates
        if candidate in leaders or any(candidate.resembles(leader.rest) for leader in leaders)
    ]
