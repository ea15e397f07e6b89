"""Find where a thing goes fast and leaves every agent behind."""

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.measure.agent_proximity import Proximity
from leonard.reconstruction.measure.outlines import displacement, length, shift
from leonard.reconstruction.measure.paths import Path
from leonard.reconstruction.runs import Flags, Frames, Run, frames_in


def plunges(path: Path, fps: float) -> list[tuple[Run, float]]:
    """For each leg that ends so, the frames of its end, and the distance in sizes."""
    ends = (_plunge(path, *leg, fps) or _slow_plunge(path, *leg, fps) for leg in path.legs)
    return [end for end in ends if end]


def _slow_plunge(path: Path, leg: Run, view: Run, fps: float) -> tuple[Run, float] | None:
    """In slow motion or an animation, speed says nothing. So the rest must leave no doubt."""
    found = _plunge(path, leg, view, thresholds.SLOW_MOTION * fps) if leg[1] < view[1] else None
    if found is None:
        return None
    first, last = found[0]
    across, down = displacement(*path.thing.boxes[[first, last]])
    holders = [one for one in path.proximities if one.near[max(first - 1, 0)]]
    parted = all(one.agent.present[first:last].all() and not one.near[last] for one in holders)
    seen = not path.guessed[first:last].any()
    return found if holders and parted and seen and down > 2 * abs(across) else None


def _plunge(path: Path, leg: Run, view: Run, fps: float) -> tuple[Run, float] | None:
    thing = path.thing
    last = min(leg[1], view[1] - 1)
    first = max(leg[0] - 1, last - frames_in(thresholds.LANDING, fps, last), view[0])
    if first >= last:
        return None
    lands = leg[1] < view[1]
    # Each frame is tried as the moment of letting go, and compared with one a little later.
    starts = np.arange(first, last)
    ends = np.minimum(starts + frames_in(thresholds.FALL_WINDOW, fps, last), last)
    ways = displacement(thing.boxes[starts], thing.boxes[ends]) / thing.size
    distances = length(ways)
    # Speed is taken over a stride, since a movie that repeats frames moves in jerks.
    stride = frames_in(thresholds.STRIDE, fps, last)
    strides = shift(thing.boxes[starts], thing.boxes[np.minimum(starts + stride, last)])
    speeds = strides / thing.size * fps / (stride if lands else np.minimum(stride, last - starts))
    fastest = np.array([speeds[a - first : b - first].max() for a, b in np.c_[starts, ends]])
    # What is seen to land may have tumbled any way but up. What is not must be going down.
    least_down = -thresholds.SETTLED if lands else np.abs(ways[:, 0])
    alone = (ways[:, 1] >= least_down) & (distances >= thresholds.FALL_DISTANCE)
    alone &= fastest >= (thresholds.TUMBLE if lands else thresholds.PLUNGE)
    alone &= ~path.guessed[starts]
    if not alone.any():
        return None

    around = slice(max(first - frames_in(thresholds.FALL_WINDOW, fps, last), 0), last)
    if proximities := [one for one in path.proximities if one.near[around].any()]:
        # A hand that sets a thing down slows. A thing that is let go gathers speed at once.
        before = frames_in(thresholds.FLICKER, fps, last)
        approach = shift(thing.boxes[np.maximum(starts - before, 0)], thing.boxes[starts])
        alone &= fastest >= thresholds.SPURT * approach / thing.size * fps / before
        if any(proximity.near[last] for proximity in proximities):  # then it has not rolled away
            alone &= last - starts <= 2 * thresholds.FALL_WINDOW * fps
        # An agent's outline may take in the blur of a fall, so it is judged a moment after.
        later = np.minimum(ends + stride, view[1] - 1)
        alone &= _leaves_behind(proximities, starts, later, ways, fastest)
    if not alone.any():
        return None

    earliest = int(starts[alone.argmax()])
    gone = shift(thing.boxes[earliest], thing.boxes[earliest : last + 1]) / thing.size
    if any(proximity.near[last] for proximity in proximities) and _is_braked(
        path, earliest, last, fps
    ):
        return None
    start = earliest + int((gone > thresholds.VERGE).argmax())
    least = frames_in(thresholds.FLICKER, fps, last)  # or the majority filter would remove it
    return (max(min(start, leg[1] - least), view[0]), leg[1]), float(gone.max())


def _is_braked(path: Path, first: int, last: int, fps: float) -> bool:
    """Whether a thing goes straight down, and slower as it goes. A fall ends at full speed."""
    across, down = displacement(path.thing.boxes[first], path.thing.boxes[first : last + 1]).T
    begins, halfway, ends = (int((down >= share * down[-1]).argmax()) for share in (0.1, 0.5, 0.95))
    braking = max(2 * (halfway - begins), thresholds.BRAKING * fps)
    return bool(down[-1] > 2 * abs(across[-1]) and ends - halfway > braking)


def _leaves_behind(
    proximities: list[Proximity], starts: Frames, ends: Frames, ways: Floats, speeds: Floats
) -> Flags:
    """Whether no agent follows each way, and the gap to one of them widens for good.

    If they are all out of sight, speed alone must tell.
    """
    stay, part, unseen = [], [], []
    for proximity in proximities:
        # The middle of an arm that reaches in from the edge lags behind its tip.
        points = (proximity.agent.centres + proximity.agent.tips) / (2 * proximity.thing.size)
        followed = ((points[ends] - points[starts]) * ways).sum(axis=1)
        progress = followed / np.maximum(length(ways), 1e-9) ** 2
        unseen.append(np.isnan(points[ends, 0]))
        # An outline that leaps far the other way has been lost, not withdrawn.
        stay.append(unseen[-1] | ((progress < thresholds.LEFT_BEHIND) & (progress > -1)))
        gaps = proximity.gaps
        held = np.fmax.reduce([gaps[np.maximum(starts - back, 0)] for back in range(2)])
        widened = np.fmin(gaps[ends], gaps[ends[-1]]) - held
        parted = widened > np.maximum(thresholds.PARTED, thresholds.LEFT_BEHIND * length(ways))
        # What falls a short way past the fingers is still beside them, but they have not stirred.
        stirred = length(points[ends] - points[starts]) / np.maximum(length(ways), 1e-9)
        slipped = (stirred < thresholds.UNSTIRRED) & (ways[:, 1] >= thresholds.SLIP)
        beside = (held <= thresholds.TOLERANCE) & (widened > -thresholds.TOLERANCE)
        part.append(parted | (slipped & beside))
    vanished = np.all(unseen, axis=0) & (speeds >= thresholds.PLUNGE)
    left: Flags = vanished | (np.all(stay, axis=0) & np.any(part, axis=0))
    return left
