"""What holds what up, where things are fastened to each other."""

from pathlib import Path

import pytest

import leonard

MAGNETS = Path(__file__).parents[2] / "examples" / "magnets"
RULES = pytest.mark.parametrize("rules", [[], [MAGNETS / "rules.lp"]], ids=["hinged", "rigid"])


def last_supports(result):
    return {(one.supporter, one.supported) for one in result.models[-1].supports}


@RULES
def test_a_magnet_on_a_fridge_is_not_put_down_and_does_not_hold_the_fridge_up(rules):
    result = leonard.recognize(MAGNETS / "tracks.json", rules=rules)
    assert [str(event) for event in result.events] == ["pick_up(hand, magnet, table)"]
    assert {("table", "fridge"), ("fridge", "magnet")} <= last_supports(result)
    assert ("magnet", "fridge") not in last_supports(result)


@RULES
def test_a_hand_supports_a_magnet_from_which_a_nail_hangs(rules):
    result = leonard.recognize(Path(__file__).with_name("nail.json"), rules=rules)
    assert {("hand", "magnet"), ("magnet", "nail")} <= last_supports(result)
    assert ("nail", "magnet") not in last_supports(result)
