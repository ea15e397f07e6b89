"""A gripper's track: no outline, but graded cues for each time that it closes."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from leonard.inputs.lerobot.signals.closures import STEADY, Closure, Recording
from leonard.inputs.lerobot.signals.robot import Series
from leonard.inputs.lerobot.tasks import Plan
from leonard_vision.tracks import Cue, Track

# Each pair is the measure at which a cue is surely false, and that at which it is surely true.
TRAVELS = 0.1, 0.4  # of the arm's usual travel with a closed gripper
RISES = 0.01, 0.08  # of the range of the hand's height
RETURNS = 0.9, 0.5  # the next grasp's distance from this one, over the arm's usual travel
BLOCKED = 0.25, 0.5  # of the usual squeeze
SQUEEZED = 0.0, 0.1  # of the gripper's range; this speaks only for, as a thin thing stops nothing
SURE, LIKELY = 0.98, 0.8


def gripper_track(recording: Recording, plan: Plan) -> Track:
    frames = recording.frames
    series: dict[str, Series] = defaultdict(lambda: np.full(frames, np.nan))
    for flag in ("closed", "under_way", "slipped"):
        series[flag] = np.zeros(frames)
    for closure in recording.closures:
        series["closed"][closure.start : closure.stop] = 1
        series["under_way"][slice(*recording.under_way(closure))] = 1
        series["slipped"][closure.slip : closure.stop] = 1
        for cue, grade in (*_measured(recording, closure), *_expected(recording, closure, plan)):
            series[cue][closure.start : closure.stop] = round(grade, 3)
    cues: dict[str, Cue] = {**series}
    if plan.only_slides:
        cues["asked"] = 1 - SURE
    if plan.delivery:
        cues["into"] = float(plan.delivery.into)
    return Track(recording.gripper.name, True, [None] * frames, evidence=cues)


def wide_open(recording: Recording) -> Series:
    """1 in the frames in which it is too open to hold anything, and otherwise NaN."""
    opening = recording.opening if recording.state is None else recording.state
    flags = np.where(np.minimum(opening, recording.opening) >= 1 - STEADY, 1.0, np.nan)
    for closure in recording.closures:
        flags[closure.start : closure.stop] = np.nan
    return flags


def _measured(recording: Recording, closure: Closure) -> Iterator[tuple[str, float]]:
    gripper = recording.gripper
    if closure.squeeze is not None:
        assert recording.state is not None
        # With no command and no empty rest to compare, a thin thing feels like none. And at its
        # very narrowest a gripper may be stopped by nothing: the command may go beyond shut.
        at_stop = np.median(recording.state[closure.start : closure.slip]) < STEADY
        grade, surest = 0.5, SURE if gripper.same_scale or gripper.slack is not None else LIKELY
        if gripper.usual_squeeze:
            grade = _graded(closure.squeeze / gripper.usual_squeeze, BLOCKED, surest)
        if gripper.same_scale and (plain := _graded(closure.squeeze, SQUEEZED)) > 0.5:
            grade = max(grade, plain)
        yield "blocked", min(grade, LIKELY) if at_stop else grade
    if recording.poses is not None:
        yield "travels", _graded(recording.travel(closure) / gripper.usual_travel, TRAVELS)
    if recording.height is not None and closure.start:
        heights = recording.height[closure.start : closure.slip]
        rise = (heights - np.minimum.accumulate(heights)).max()
        yield "rises", _graded(float(rise), RISES)


def _expected(recording: Recording, closure: Closure, plan: Plan) -> Iterator[tuple[str, float]]:
    """From its place among the episode's closures, and from what other episodes do."""
    usual = recording.gripper.routine
    attempts = [one for one in recording.closures if not _is_parked(recording, one)]
    if closure not in attempts:
        # An episode that is cut short ends closed too, on the thing.
        early = closure.start and usual and len(recording.grasps) < usual.grasps
        yield "parked", LIKELY if early else SURE
        return
    later = attempts[attempts.index(closure) + 1 :]
    expected = (usual.grasps or usual.ends_closed) if usual else len(plan.moves) or None
    several = len(plan.moves) > 1 or any(move.several for move in plan.moves)
    spare = expected is not None and len(attempts) > expected and bool(usual or not several)
    if usual and len(attempts) == expected:
        yield "usual", LIKELY
    elif spare and later:
        yield "usual", 1 - LIKELY
    if later and recording.poses is not None and (spare or (expected is None and not several)):
        away = recording.distance(closure.start, later[0].start) / recording.gripper.usual_travel
        # If it is not known how many things there are, the next may lie beside this one.
        yield "returns", max(_graded(away, RETURNS, SURE if spare else LIKELY), 0.5)
    if plan.delivery and (several or not later):
        yield "delivers", 1


def _is_parked(recording: Recording, closure: Closure) -> bool:
    """Many robots rest with the gripper shut, before their work and after it."""
    usual = recording.gripper.routine
    if closure.start == 0 or closure.stop < recording.frames:
        return closure.start == 0
    if usual is None:
        return closure != recording.closures[0]
    if not usual.grasps:
        return not usual.ends_closed
    return usual.ends_closed or len(recording.grasps) >= usual.grasps


def _graded(measure: float, ends: tuple[float, float], surest: float = SURE) -> float:
    share = np.clip((measure - ends[0]) / (ends[1] - ends[0]), 0, 1)
    return float(1 / (1 + (1 / surest - 1) ** (2 * share - 1)))
