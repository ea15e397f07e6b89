"""How near an agent is to a thing, and whether it goes along."""

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.measure.outlines import FOOT, LEFT, RIGHT, Outlines, length
from leonard.reconstruction.runs import Run, majority, runs, shifted


class Proximity:
    """One agent and one thing, through a shot. Ways are by frame, in sizes of the thing."""

    def __init__(self, agent: Outlines, thing: Outlines, fps: float) -> None:
        self.agent = agent
        self.thing = thing
        self._fps = fps
        self.gaps = thing.gaps(agent, thresholds.FAR * thing.size) / thing.size
        self.near = majority(self.gaps <= thresholds.NEAR, thresholds.FLICKER * fps)
        self.near &= thing.present

        way = length(thing.steps)
        # Where the agent is unseen, it is taken to be as near as it was last or next.
        self.way_near = way * (self._bridged_gaps() <= thresholds.NEAR)
        # The whole of an agent's outline, or its lowest part alone, may be what follows.
        followed = np.fmax(
            (agent.stride(agent.centres) * thing.steps).sum(axis=1),
            (agent.stride(agent.tips) * thing.steps).sum(axis=1),
        )
        progress = np.nan_to_num(followed) / thing.size / np.maximum(way, 1e-9)
        self.way_along = np.clip(progress, 0, way) * self.near

        x, y = agent.tips.T
        depth = (y - thing.boxes[:, FOOT]) / thing.size
        below = (thing.boxes[:, LEFT] <= x) & (x <= thing.boxes[:, RIGHT]) & self.near
        self.way_prodded = -thing.steps[:, 1] * (below & (depth > 0) & (depth < thresholds.PROD))

    def widening(self, stay: Run, leg: Run) -> Floats:
        """How much wider the gap is in each frame of a stay than it usually is on a leg."""
        usual = self.gaps[slice(*leg)]
        usual = usual[usual <= thresholds.NEAR]
        gaps = self.gaps[slice(*stay)] - (max(float(np.median(usual)), 0) if len(usual) else 0)
        for start, stop in runs(np.isnan(gaps)):
            flanks = [*gaps[max(start - 1, 0) : start], *gaps[stop : stop + 1]]
            gone = stop - start > thresholds.GONE_FOR * self._fps
            gaps[start:stop] = max([*flanks, thresholds.GONE if gone else 0])
        return gaps

    def _bridged_gaps(self) -> Floats:
        gaps = self.gaps.copy()
        before, after = shifted(self.gaps, -1), shifted(self.gaps, 1)
        for start, stop in runs(np.isnan(gaps)):
            gaps[start:stop] = np.fmax(before[start], after[stop - 1])
        return gaps


def carriers(proximities: list[Proximity], leg: Run) -> list[Proximity]:
    """The agents that may have moved the thing in these frames."""
    near = [proximity for proximity in proximities if proximity.near[slice(*leg)].any()]
    ways = [proximity.way_along[slice(*leg)].sum() for proximity in near]
    best = [one for one, way in zip(near, ways, strict=True) if 2 * way >= max(ways)]
    return best or [proximity for proximity in proximities if proximity.near.any()]
