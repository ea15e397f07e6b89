"""Past its budget the search gives a stable model and says so. It always gives the same one."""

import subprocess

import pytest

from leonard.physics.bodies import Body
from leonard.physics.stability import DEFAULT_FRICTION, Mechanics
from leonard.reconstruction import reconstruct
from tests.cli.running import COMMAND, ROOT, environment
from tests.reconstruction.stage import Stage, box, theory_named
from tests.reconstruction.test_against_enumeration import (
    TOLERANCE,
    assertions_in,
    is_stable,
    meetings,
)


@pytest.mark.parametrize("theory", ["default", "paper"])
@pytest.mark.parametrize("limit", ["MAX_ROUNDS", "MAX_CONFLICTS"])
def test_past_the_budget_the_model_is_stable_and_there_is_a_warning(monkeypatch, theory, limit):
    stairs = {f"step_{level}": box(0.6 * level, level) for level in range(9)}
    tracks = Stage(table=True, **stairs).wait(3).tracks(TOLERANCE)
    monkeypatch.setattr(f"leonard.reconstruction.solve.search.{limit}", 1)
    result = reconstruct(tracks, theory_named(theory))
    (warning,) = result.warnings
    assert "budget in frames 0-2" in warning

    bodies = {one.name: Body(one.name, one.polygons[0]) for one in tracks.objects}
    chosen = assertions_in(result.models[0].chosen, meetings(bodies)[0])
    assert is_stable(chosen, bodies, Mechanics(TOLERANCE, DEFAULT_FRICTION, side_on=True))


@pytest.mark.parametrize("theory", ["default", "paper"])
def test_the_result_does_not_depend_on_the_process(tmp_path, theory):
    def files(seed):
        tracks, folder = ROOT / "examples" / "hinge" / "tracks.json", tmp_path / seed
        command = [*COMMAND, tracks, "--theory", theory, "--format", "facts", "--save-asp", folder]
        out = subprocess.check_output(command, env=environment(PYTHONHASHSEED=seed))
        return out, {path.name: path.read_bytes() for path in folder.iterdir()}

    assert files("1") == files("2")
