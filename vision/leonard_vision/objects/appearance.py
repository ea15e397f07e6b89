"""Ways in which a candidate may look like an object."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Map
from leonard_vision.objects.rests import Rest
from leonard_vision.video.background import FIXED_MOBILITY, Background
from leonard_vision.video.chunks import Chunk

# Areas, in working pixels
SMALLEST_MOVER = 100  # unless it is unmistakable
SMALLEST_PLAIN = 250  # for a thing whose colour is not striking
LARGEST_MOVER = 0.06  # of the picture

# Colour steps between a thing and its surroundings
FAINTEST = 2.5  # if it stands free when the chunk begins or ends
NOTICEABLE = 10.0  # if it alone has its colour
PLAIN_TO_SEE = 17.0  # more than the grain of a table or the edge of a shadow
STRIKING = 24.0  # for colour to be enough
UNMISTAKABLE = 42.0  # and its vividness too

# Area over that of the hull
FAIRLY_SOLID = 0.75
REGULAR = 0.8  # which hands and grippers seldom reach
CRISP = 0.84  # as a whole view of an object is
BLOCK_LIKE = 0.88  # which links of a robot seldom reach
CRISPEST = 0.9  # which makes up for a faint colour

# Pixels of a thing's colour, over its area
ROOM_COLOURED = 6.0  # in the background, for it to be a gap that shows the room
AGENT_COLOURED = 3.5  # in an average foreground, for it to be a part of the agent
OWN_COLOURED = 1.3  # the same, if nothing else that moves has it

ALONE = 1.35  # foreground joined to an object that stands free, over its own area
ROOM_SHARE = 0.75  # of its surroundings
SETTLED = 0.25  # seconds for which an object keeps still
LASTING = 0.8  # the same for a faint thing, as a shadow seldom does


@dataclass(frozen=True, eq=False)
class Appearance:
    rest: Rest
    island: float
    """The least of its sightings'."""
    chunk: Chunk
    background: Background
    moving: Map
    """The histogram of an average frame's foreground."""

    @property
    def seconds(self) -> float:
        return float(self.chunk.seconds[self.rest.last] - self.chunk.seconds[self.rest.first])

    @property
    def fits(self) -> bool:
        area = self.rest.patch.area
        largest = LARGEST_MOVER * self.chunk.images[0, ..., 0].size
        return area <= largest and (area >= SMALLEST_MOVER or self.unmistakable)

    @property
    def unmistakable(self) -> bool:
        return min(self.rest.contrast, float(colour.vividness(self.rest.colour))) >= UNMISTAKABLE

    @property
    def room_coloured(self) -> bool:
        return self._commonness(self.background.colours) > ROOM_COLOURED

    @property
    def agent_coloured(self) -> bool:
        return self._commonness(self.moving) >= AGENT_COLOURED

    @property
    def stands_out(self) -> bool:
        return self.striking or self.stands_free or self._has_its_own_colour

    @cached_property
    def striking(self) -> bool:
        if self.rest.contrast < STRIKING or self.rest.patch.solidity < FAIRLY_SOLID:
            return False
        return not self._shows_the_room and not self.agent_coloured

    @cached_property
    def stands_free(self) -> bool:
        rest = self.rest
        if self.island > ALONE or rest.in_background or rest.patch.area < SMALLEST_PLAIN:
            return False
        # The shadow of a hand that pauses is faint too, but it comes and goes.
        lasts = self.seconds >= LASTING and rest.contrast >= NOTICEABLE
        lasts |= rest.first == 0 or rest.last == len(self.chunk) - 1
        return rest.contrast >= STRIKING or (
            rest.contrast >= FAINTEST and lasts and not self._shows_the_room
        )

    @cached_property
    def stands_in_the_room(self) -> bool:
        """Around a still part of a robot are the robot's colours, not the room's."""
        rest, images = self.rest, self.chunk.images
        if rest.contrast < STRIKING or self.seconds < SETTLED:
            return False
        around = rest.patch.filled.ring(2, 6, images.shape[1:]).pixels(images[rest.sighting.step])
        fixed = self.background.mobility[colour.bins(around)] < 2 * FIXED_MOBILITY
        return bool(fixed.mean() >= ROOM_SHARE)

    @cached_property
    def _has_its_own_colour(self) -> bool:
        return (
            self.rest.contrast >= NOTICEABLE
            and self.rest.patch.area >= SMALLEST_PLAIN
            and self._commonness(self.moving) < OWN_COLOURED
            and self._commonness(self.background.colours) < ROOM_COLOURED / 2
        )

    @cached_property
    def _shows_the_room(self) -> bool:
        """As a gap between two fingers does, or a place where the background holds the agent."""
        rest, background = self.rest, self.background
        behind = background.mobility[colour.bins(rest.patch.core.pixels(background.image))]
        return bool(rest.in_background or np.median(behind) > FIXED_MOBILITY) and self.room_coloured

    @cached_property
    def _own(self) -> Map:
        """How many of its pixels have about the colour of each."""
        index = colour.bins(self.rest.pixels)
        return np.asarray(colour.histogram(index)[index] * (self.rest.patch.area / len(index)))

    def _commonness(self, histogram: Map) -> float:
        return float(np.median(histogram[colour.bins(self.rest.pixels)] / self._own))
