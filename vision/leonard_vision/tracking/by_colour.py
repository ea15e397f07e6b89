"""Follow objects by their colours from one rest to the next."""

from dataclasses import dataclass, field

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Map
from leonard_vision.objects.rests import Rest
from leonard_vision.objects.things import SEEN_SHARE, Thing
from leonard_vision.patch import Patch, Point, Window, grown
from leonard_vision.video.background import Background, alike
from leonard_vision.video.chunks import Chunk

SHADING_BLUR = 1.3  # lightness bins by which a carried thing may darken or brighten
TINT_BLUR = 1.1  # chroma bins
BARE_PENALTY = 0.7  # for background where the thing should be, against 1 for its colour
JUMP_PENALTY = 0.1  # share of a thing that must be better explained, for each size it jumps
STAY_BONUS = 0.03  # share of a thing that must be better explained for it to move at all
NEAR_REACH = 0.5  # sizes searched around the expected place at first
FAR_REACH = 2.5  # sizes searched if that fails
FOUND_SHARE = 0.3  # of a lost thing that must show, anywhere, for it to be found again
LOST_SEARCH_STEPS = 3  # between searches of the whole picture
SURE_SHARE = 0.5  # of a thing that must show, for it not to be the one that turns up elsewhere
MISFIT = 0.3  # share by which a turned or nearer thing differs from its shape, to get a new one
RESHAPED_AREAS = (0.5, 2.2)  # of the area it had at rest
UNBLURRED = 0.12  # sizes a step
LIKENESS = 0.4  # of each of two views to the other, for them to show one thing
ARRIVAL = 1.2  # sizes from a rest, for a followed thing to be the one that rests there


def signature(rest: Rest, rests: list[Rest], changing: Map) -> Map:
    """For each colour bin, how surely a changed pixel of that colour belongs to the thing."""
    kin = [other for other in rests if other.same_colour(rest)]
    index = np.concatenate(
        [colour.bins(other.pixels[:: 1 + other.patch.area // 400]) for other in kin]
    )
    together = max(sum(o.patch.area for o in kin if o.covers(one.sighting.step)) for one in kin)
    own = colour.histogram(index, SHADING_BLUR, TINT_BLUR) * (together / len(index))
    return np.asarray(np.minimum(3 * own / (changing + own + 0.003 * own.max()), 1), np.float32)


@dataclass(eq=False)
class _Follower:
    thing: Thing
    rest: Rest
    """The rest that it left, whose shape it keeps."""
    signature: Map
    place: Patch
    velocity: Point = field(default_factory=lambda: np.zeros(2))
    shown: float = 1.0
    unseen: int = 0


@dataclass
class Chase:
    """Follows all things through the steps of one shot."""

    chunk: Chunk
    background: Background
    signatures: dict[Rest, Map]
    scenery: list[Rest]
    steps: range
    things: list[Thing] = field(default_factory=list)

    def follow(self, rests: list[Rest]) -> list[Thing]:
        owners: dict[Rest, Thing] = {}
        followers: list[_Follower] = []
        for step in self.steps:
            for rest in (rest for rest in rests if rest.first == step):
                arriving = self._arriving(rest, followers, step)
                if arriving:
                    followers.remove(arriving)
                    arriving.thing.add(rest)
                else:
                    self.things.append(Thing.resting(rest))
                owners[rest] = arriving.thing if arriving else self.things[-1]
            self._advance(followers, step)
            followers += [self._leaving(owners[r], r) for r in rests if r.last == step]

        followers = []
        for step in reversed(self.steps):
            self._advance(followers, step)
            followers += [
                self._leaving(t, t.rests[0]) for t in self.things if t.rests[0].first == step
            ]
        return self.things

    def _leaving(self, thing: Thing, rest: Rest) -> _Follower:
        return _Follower(thing, rest, self.signatures[rest], rest.patch.filled)

    def _arriving(self, rest: Rest, followers: list[_Follower], step: int) -> _Follower | None:
        def gap(follower: _Follower) -> float:
            expected = follower.place.centre + follower.velocity
            size = max(rest.patch.size, follower.place.size)
            return float(np.linalg.norm(expected - rest.patch.centre)) / size

        def seen_elsewhere(follower: _Follower) -> bool:
            rivals = [*self._rivals(follower, followers, step), rest.patch.filled]
            return self._search(follower, rivals, step)[1] >= SURE_SHARE

        def likeness(first: Rest, second: Rest) -> float:
            return float(self.signatures[first][colour.bins(second.pixels)].mean())

        def resembles(other: Rest) -> bool:
            mutual = min(likeness(rest, other), likeness(other, rest))
            nudged = step - other.last <= 2 and other.patch.shared(rest.patch) > rest.patch.area / 2
            return other.same_colour(rest) or mutual > LIKENESS or nudged

        alike_ones = [
            follower
            for follower in followers
            if resembles(follower.rest)
            and (gap(follower) < ARRIVAL or not seen_elsewhere(follower))
        ]
        return min(alike_ones, key=gap, default=None)

    def _advance(self, followers: list[_Follower], step: int) -> None:
        for follower in sorted(followers, key=lambda follower: follower.unseen):
            rivals = self._rivals(follower, followers, step)
            place, follower.shown = self._search(follower, rivals, step)
            if follower.shown >= SEEN_SHARE:
                moved = place.centre - follower.place.centre
                if 0 < np.hypot(*moved) < UNBLURRED * place.size:
                    place = self._reshaped(follower, place, rivals, step)
                follower.velocity = moved * (0 if follower.unseen else 0.7)
                follower.place, follower.unseen = place, 0
                follower.thing.places[step], follower.thing.shown[step] = place, follower.shown
            else:
                follower.velocity = np.zeros(2)
                follower.unseen += 1

    def _rivals(self, follower: _Follower, followers: list[_Follower], step: int) -> list[Patch]:
        """The places of other things of its colours, which are no evidence of it."""
        expected = {other.thing: other.place for other in followers if not other.unseen}
        places = [
            (thing.places[step] or expected.get(thing), thing.rests[0])
            for thing in self.things
            if thing is not follower.thing
        ]
        places += [(rest.patch, rest) for rest in self.scenery]
        return [place for place, rest in places if place and follower.signature[rest.bin] > 0.3]

    def _search(self, follower: _Follower, rivals: list[Patch], step: int) -> tuple[Patch, float]:
        size = follower.place.size
        speed = float(np.linalg.norm(follower.velocity))
        near = self._best(follower, rivals, step, NEAR_REACH * size + speed, JUMP_PENALTY)
        if near[1] >= max(0.7 * follower.shown, SEEN_SHARE):
            return near
        far = self._best(follower, rivals, step, FAR_REACH * size + speed, JUMP_PENALTY)
        if far[1] >= FOUND_SHARE:
            return far
        if near[1] < SEEN_SHARE and follower.unseen % LOST_SEARCH_STEPS == 1:
            anywhere = self._best(follower, rivals, step, max(self.chunk.images.shape[1:3]), 0.01)
            if anywhere[1] >= 1.5 * FOUND_SHARE:
                return anywhere
        return near

    def _best(
        self, follower: _Follower, rivals: list[Patch], step: int, reach: float, penalty: float
    ) -> tuple[Patch, float]:
        """The likeliest place within reach of the expected one, and how much of it shows there."""
        place = follower.place
        expected = place.shifted(*np.round(follower.velocity).astype(int))
        window = expected.surroundings(int(reach) + 2, self.chunk.images.shape[1:])
        own, bare = self._evidence(follower, rivals, step, window)
        # Beyond the picture's edge nothing speaks for or against, so a thing can leave.
        high, wide = place.mask.shape
        margins = (high, high, wide, wide)
        evidence = cv2.copyMakeBorder(own - BARE_PENALTY * bare, *margins, cv2.BORDER_CONSTANT)
        scores = cv2.matchTemplate(evidence, place.weights, cv2.TM_CCORR)
        top, left = window[0].start - high, window[1].start - wide
        down = np.arange(scores.shape[0], dtype=np.float32)[:, None] + (top - expected.top)
        right = np.arange(scores.shape[1], dtype=np.float32) + (left - expected.left)
        scores -= np.sqrt(down * down + right * right) * (penalty / place.size)
        if 0 <= place.top - top < scores.shape[0] and 0 <= place.left - left < scores.shape[1]:
            scores[place.top - top, place.left - left] += STAY_BONUS
        column, row = cv2.minMaxLoc(scores)[3]
        found = place.shifted(left + column - place.left, top + row - place.top)
        return found, float(own[found.within(window)].sum()) / place.area

    def _reshaped(self, follower: _Follower, place: Patch, rivals: list[Patch], step: int) -> Patch:
        """What shows of the thing, and what of its old shape may be hidden."""
        window = place.surroundings(int(place.size * 0.6), self.chunk.images.shape[1:])
        own, bare = self._evidence(follower, rivals, step, window)
        inside = place.within(window)
        _, labels = cv2.connectedComponents(grown(grown(own > 0.6, -1), 1).view(np.uint8))
        blob = np.isin(labels, labels[inside & (labels > 0)])
        misfit = np.count_nonzero(blob & ~inside) + np.count_nonzero(inside & (bare > 0.5))
        kept = grown(grown(blob | (inside & (bare < 0.5)), -2), 2)
        if misfit < MISFIT * place.area or not kept.any() or inside.sum() < place.area:
            return place
        shape = Patch.cut_from(kept, window)
        least, most = (share * follower.rest.patch.area for share in RESHAPED_AREAS)
        return shape.filled if least < shape.filled.area < most and shape.solidity > 0.8 else place

    def _evidence(
        self, follower: _Follower, rivals: list[Patch], step: int, window: Window
    ) -> tuple[Map, Map]:
        image = self.chunk.images[step]
        likeness = follower.signature.take(colour.bins(image[window]))
        changed = ~alike(image[window], self.background.image[window])
        if follower.rest.in_background:
            changed |= follower.rest.patch.within(window)
        own = likeness * changed
        for rival in rivals:
            if rival.near(window):
                own[rival.within(window)] = 0
        return own, (1 - likeness) * ~self.background.foreground(image, window)
