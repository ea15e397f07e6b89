"""Statics whose answers are known from first principles, through the whole reconstruction."""

import math

import numpy as np
import pytest

from bench.towers import pile, stands_by_contact
from leonard.reconstruction import reconstruct
from tests.reconstruction.stage import Stage, box, holding, theory_named, turned

TOLERANCE = 0.1  # pixels, so that a contact ends where the outlines do


def solved(friction=None, theory="default", **outlines):
    tracks = Stage(table=True, **outlines).tracks(TOLERANCE)
    return reconstruct(tracks, theory_named(theory), friction)


@pytest.fixture(params=["default", "paper"])
def stands(request):
    return lambda **outlines: stands_by_contact(solved(theory=request.param, **outlines).facts)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_block_stands_until_its_centre_is_over_the_edge(stands, side):
    assert stands(base=box(0, 0, 2), top=box(0.99 * side, 1, 2))
    assert not stands(base=box(0, 0, 2), top=box(1.01 * side, 1, 2))


@pytest.mark.parametrize("blocks", [2, 4])
def test_a_harmonic_stack_is_at_the_limit(stands, blocks):
    def stack(share):
        steps = share / (2 * np.arange(blocks, 0, -1))
        shifts = enumerate([0, *np.cumsum(steps)])
        return {f"block_{level}": box(4 * x, level / 2, 4, 0.5) for level, x in shifts}

    assert stands(**stack(0.98))
    assert not stands(**stack(1.02))


def test_a_counterweight_holds_an_overhang_if_it_is_heavy_enough(stands):
    # About the edge at x = 1, the plank's moment is 2 * 0.25 and the weight's is 1.25 * its area.
    scene = {"base": box(0, 0, 2), "plank": box(1.25, 1, 4, 0.5)}
    assert stands(**scene, weight=box(-0.25, 1.5, 1, 0.42))
    assert not stands(**scene, weight=box(-0.25, 1.5, 1, 0.38))


def test_a_counterweight_supports_the_plank_under_it():
    result = solved(base=box(0, 0, 2), plank=box(1.25, 1, 4, 0.5), weight=box(-0.25, 1.5))
    supports = set(holding(result.facts, "supports"))
    assert supports == {"table base", "base plank", "plank weight", "weight plank"}


def test_a_bridge_needs_both_piers(stands):
    left, right, deck = box(-2, 0), box(2, 0), box(0, 1, 5, 0.5)
    assert stands(left=left, right=right, deck=deck)
    assert not stands(left=left, deck=deck)
    supports = set(holding(solved(left=left, right=right, deck=deck).facts, "supports"))
    assert supports == {"table left", "table right", "left deck", "right deck"}


def test_neither_of_two_supports_counts_if_the_other_would_do():
    piers = {name: box(x, 0) for name, x in (("left", -2), ("middle", 0), ("right", 2))}
    facts = solved(**piers, deck=box(0, 1, 5, 0.5)).facts
    assert {"deck left", "deck middle", "deck right"} <= set(holding(facts, "contacts"))
    assert not [pair for pair in holding(facts, "supports") if pair.endswith("deck")]


@pytest.mark.parametrize("friction", [0.2, 0.6, 1.0])
def test_a_block_slides_down_a_ramp_past_the_friction_angle(stands, friction):
    def ramp(degrees):
        wedge = np.array([[0, 0], [6, 0], [6, 6 * math.tan(math.radians(degrees))]])
        return {"ramp": wedge, "block": turned(box(4, 0, 2, 0.5), degrees)}

    limit = math.degrees(math.atan(friction))
    assert stands(friction=friction, **ramp(limit - 1))
    assert not stands(friction=friction, **ramp(limit + 1))


def test_a_tall_block_tips_on_a_ramp_before_it_slides(stands):
    wedge = np.array([[0, 0], [6, 0], [6, 6 * math.tan(math.radians(20))]])
    tipping = 1 / math.tan(math.radians(20))
    assert stands(ramp=wedge, block=turned(box(4, 0, 1, 0.95 * tipping), 20))
    assert not stands(ramp=wedge, block=turned(box(4, 0, 1, 1.05 * tipping), 20))


@pytest.mark.parametrize(("degrees", "rigid"), [(0, False), (10, True), (-10, True)])
def test_a_pendulum_hangs_from_a_hinge_only_if_it_is_plumb(degrees, rigid):
    bob = turned(box(0, -2, 0.3, 2.2), degrees) + np.array([0, 3])
    gantry = {"left": box(-3, 0, 1, 3), "right": box(3, 0, 1, 3), "beam": box(0, 3, 7, 1)}
    (model,) = solved(**gantry, bob=bob).models
    assert model.grounded == ("table",)
    assert [(one.first, one.second, one.rigid) for one in model.joints] == [("beam", "bob", rigid)]


@pytest.mark.parametrize("theory", ["default", "paper"])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_block_that_creeps_over_an_edge_is_noticed(theory, direction):
    stage = Stage(table=True, base=box(0, 0, 2), top=box(1 - direction * 0.1025, 1, 2))
    tracks = stage.move("top", direction * 0.2, 0, 40).tracks(TOLERANCE)
    facts = reconstruct(tracks, theory_named(theory)).facts
    when = [[20, 40] if direction > 0 else [0, 20]]
    assert holding(facts, "attached") == {"base top": when, "top base": when}


def test_a_pile_of_twenty_bricks_stands_and_that_is_proved():
    result = reconstruct(pile(), theory_named())
    assert stands_by_contact(result.facts)
    assert len(holding(result.facts, "supported")) == 20
    assert result.warnings == ()
