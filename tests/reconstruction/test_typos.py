"""Rules that clingo accepts but that do nothing get a warning, and sound rules get none."""

import pytest

from leonard.reconstruction import load_theory, reconstruct
from tests.cli.running import ROOT
from tests.reconstruction.stage import Stage, box

TRACKS = Stage(green=box(0, 0), red=box(0, 1)).tracks()


@pytest.fixture
def warnings_of(tmp_path):
    def warnings(rules, theory="default"):
        (tmp_path / "mine.lp").write_text(f"% My rules.\n{rules}\n", "utf-8")
        return reconstruct(TRACKS, load_theory(theory, [tmp_path / "mine.lp"])).warnings

    return warnings


@pytest.mark.parametrize(
    ("rules", "cause", "meant"),
    [
        (":- object(A, S), rest_on(_, A, S).", "defines rest_on/3", "rests_on/3"),
        ("b(S) :- scene(S), not rest_on(_, (1, 2), S).", "defines rest_on/3", "rests_on/3"),
        (":- rests_on(A, S).", "defines rests_on/2", "rests_on/3"),
        (":~ #count { A : objct(A, _) } > 1. [1]", "defines objct/2", "object/2"),
        ("#show rest_on/3.", "defines rest_on/3", "rests_on/3"),
        ("groundd(A, S) :- object(A, S).", "uses or shows groundd/2", "grounded/2"),
        ("grounded(A) :- object(A, _).", "uses or shows grounded/1", "grounded/2"),
        (":~ priority(groundng, L). [1@L]", "no priority named groundng", "grounding"),
    ],
)
def test_a_misspelt_name_is_named_with_its_line(warnings_of, rules, cause, meant):
    (warning,) = warnings_of(rules)
    assert "mine.lp:2: " in warning
    assert cause in warning
    assert warning.endswith(f"did you mean {meant}?")


@pytest.mark.parametrize(
    ("rules", "atom"),
    [
        ("tall(red; green). #show tall/1.", "tall(green)"),
        ("level(red, 2, S) :- scene(S). #show level/3.", "level(red,2,0)"),
        ("worth(red, 99). #show worth/2.", "worth(red,99)"),
        ("#show 7.", "7"),
    ],
)
def test_a_shown_atom_that_is_dropped_is_named(warnings_of, rules, atom):
    (warning,) = warnings_of(rules)
    assert f"the shown atom {atom} is no primitive" in warning


@pytest.mark.parametrize("theory", ["default", "paper"])
def test_sound_rules_get_no_warning(warnings_of, theory):
    rules = """#defined banned/1. :- banned(A), object(A, _).
        quick(A, S) :- plunges(A, _, S), not dwell(A, _, S). #show quick/2."""
    assert warnings_of(rules, theory) == ()


@pytest.mark.parametrize("folder", ["asp", "asp/paper"])
def test_a_copy_of_our_theories_gets_no_warning(folder):
    assert reconstruct(TRACKS, load_theory(ROOT / folder)).warnings == ()
