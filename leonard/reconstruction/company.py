"""How an agent keeps company with a thing: how near it is, and whether it goes along."""

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction import thresholds
from leonard.reconstruction.outlines import FOOT, Outlines, displacement, length
from leonard.reconstruction.runs import Run, frames_in, majority, runs, shifted


class Company:
    """One agent and one thing, through a shot."""

    def __init__(self, agent: Outlines, thing: Outlines, fps: float) -> None:
        self.agent = agent
        self.thing = thing
        self.gaps = thing.gaps(agent, 2 * thresholds.NEAR * thing.size) / thing.size
        self.near = majority(self.gaps <= thresholds.NEAR, thresholds.FLICKER * fps)
        stride = frames_in(thresholds.STRIDE, fps, len(self.gaps))
        steps = displacement(shifted(thing.boxes, -stride), shifted(thing.boxes, stride))
        followed = shifted(agent.centres, stride) - shifted(agent.centres, -stride)
        self._steps = np.nan_to_num(steps)
        self._way = length(self._steps)
        progress = np.nan_to_num((followed * steps).sum(axis=1)) / np.maximum(self._way, 1e-9)
        self._way_together = np.clip(progress, 0, self._way) * self.near

    def near_share(self, run: Run) -> float:
        """Of the frames. Where the agent is unseen nothing is known, so those count for little."""
        frames = slice(*run)
        weights = np.where(self.agent.present[frames], 1, 0.25)
        return float(np.average(self.near[frames], weights=weights))

    def along_share(self, run: Run) -> float:
        frames = slice(*run)
        return float(self._way_together[frames].sum() / max(self._way[frames].sum(), 1e-9))

    def is_behind(self, run: Run) -> bool:
        """Whether, as the thing goes up the picture, the agent mostly reaches below it and leaves
        it uncovered, as a finger or a rod does that pushes it away."""
        frames = slice(*run)
        rising = np.maximum(-self._steps[frames, 1], 0)
        lower = self.agent.boxes[frames, FOOT] > self.thing.boxes[frames, FOOT]
        pushing = lower & (self.gaps[frames] > -0.5)
        return bool(rising[pushing].sum() > 0.7 * rising.sum())

    def usual_gap(self, run: Run) -> float:
        gaps = self.gaps[slice(*run)][self.near[slice(*run)]]
        gaps = gaps[~np.isnan(gaps)]
        return max(float(np.median(gaps)), 0.0) if len(gaps) else 0.0

    def known_gaps(self, run: Run) -> Floats:
        """The gaps, with an agent that is lost from sight staying as far as it was last or next."""
        gaps = self.gaps[slice(*run)].copy()
        for start, stop in runs(np.isnan(gaps)):
            flanks = np.concatenate([gaps[max(start - 1, 0) : start], gaps[stop : stop + 1]])
            if len(flanks) == 0:
                outer = [max(run[0] - 1, 0), min(run[1], len(self.gaps) - 1)]
                flanks = np.array([np.nan_to_num(self.gaps[outer], nan=np.inf).min()])
            gaps[start:stop] = flanks.max()
        return gaps


def carriers(companies: list[Company], run: Run) -> list[Company]:
    """The agents that may have moved the thing in these frames."""
    near = [company for company in companies if company.near[slice(*run)].any()]
    shares = [company.along_share(run) for company in near]
    return [one for one, share in zip(near, shares, strict=True) if 2 * share >= max(shares)]
