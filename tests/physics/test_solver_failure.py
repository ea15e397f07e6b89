"""A linear program that was not solved says nothing about stability."""

import highspy
import pytest

from leonard.common.errors import LeonardError
from leonard.physics.bodies import Body
from leonard.physics.stability import DEFAULT_FRICTION, Interpretation, Link, Mechanics
from tests.reconstruction.stage import box


def escapes_of_an_overhang():
    base, top = Body("base", box(0, 0) * (40, -40)), Body("top", box(0.8, 1) * (40, -40))
    scene = Interpretation((base, top), frozenset([base]), (Link("rests_on", top, base),))
    return Mechanics(0.1, DEFAULT_FRICTION).escapes(scene)


def test_a_block_still_falls_after_other_code_has_solved_with_two_threads():
    highspy.Highs.resetGlobalScheduler(True)
    try:
        other = highspy.Highs()
        other.setOptionValue("output_flag", False)
        other.setOptionValue("threads", 2)
        other.addVar(0, 1)
        assert other.run() == highspy.HighsStatus.kOk
        assert escapes_of_an_overhang()
    finally:
        highspy.Highs.resetGlobalScheduler(True)


def test_a_solve_that_stops_early_is_an_error(monkeypatch):
    monkeypatch.setattr("leonard.physics.stability._SOLVER_OPTIONS", [{"timeLimit": 0}])
    with pytest.raises(LeonardError, match="could not tell whether top would fall: Time limit"):
        escapes_of_an_overhang()
