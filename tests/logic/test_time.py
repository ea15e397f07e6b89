"""`_`, `lasting`, `;{3s}`, `repeated` and `core`, in cases that can be checked by eye."""

import tracemalloc
from dataclasses import replace

import pytest

from leonard.cli import main
from leonard.common.warning_log import warning_log
from leonard.intervals.table import Table
from leonard.logic import evaluator, explain, infer, load_lexicon, nest, parse_lexicon, why_not
from tests.cli.running import ROOT
from tests.logic.helpers import events_of, facts_of, nodes

HEADING = "primitive p. primitive q. primitive at(x, y). let tap := p ; never p.\n"
TAPS = {"p": [(10, 12), (20, 22), (30, 32)], "q": [(47, 60)]}


def cores(formula, listing, **changes):
    facts = replace(facts_of(listing), **changes)
    return [event.core for event in infer(parse_lexicon(f"{HEADING}verb v := {formula}."), facts)]


def test_the_new_words_are_still_free_as_names():
    text = """primitive lasting(_). primitive repeated.
        verb import "imported" := lasting{1f,} lasting("a") and repeated.
        verb v(_) := lasting(_)."""
    found = events_of(text, {"lasting a": [(0, 5)], "repeated": [(0, 5)]}, ["b"])
    assert list(map(str, found)) == ["import", "v(a)"]


def test_each_wildcard_is_one_object_for_its_own_atom():
    listing = {"at a door": [(0, 10)], "at b door": [(10, 20)], "at b gate": [(5, 15)]}
    assert cores('at(_, "door") and at(_, "gate")', listing) == [(5, 15)]
    assert cores('at(_, "door") and sometime at("a", _) and at("b", "door")', listing) == []
    assert cores('at("a", _) ; never at(_, "gate")', listing) == [(0, 5)]
    assert cores('lasting{,99s} never at(_, "gate")', listing) == []


@pytest.mark.parametrize("fps", [30, 25, 10, 29.97])
def test_rounding_does_not_decide_a_bound(fps):
    listing = {"p": [(n * 100 + n, n * 100 + n + 0.3 * fps) for n in range(50)]}
    assert len(cores("lasting{0.3s,0.3s} p", listing, fps=fps)) == 50
    listing["q"] = [(stop + 0.7 * fps, stop + fps) for _, stop in listing["p"]]
    assert len(cores("p ;{0.7s} q", listing, fps=fps)) == 50
    assert cores("p ;{0.699s} q", listing, fps=fps) == []


def test_seconds_follow_uneven_frame_times():
    listing, times = {"p": [(0, 2), (3, 5)], "q": [(6, 7)]}, (0, 0.1, 0.2, 1, 2, 3, 3.1, 4)
    assert cores("lasting{1s,} p", listing, times=times) == [(3, 5)]
    assert cores("p ;{0.1s} q", listing, times=times) == [(5, 6)]
    assert cores("lasting{2f,1s} p", listing, times=times) == [(0, 2)]


def test_a_gap_is_measured_from_an_instant_that_stands_alone():
    onset = "(p and sometime{m} never p and not (p ; p))"
    assert cores(f"{onset} ;{{17f}} q", TAPS) == [(30, 47)]
    assert cores(f"{onset} ;{{16f}} q", TAPS) == []


@pytest.mark.parametrize(
    ("formula", "holds", "note"),
    [
        ("lasting{0.4s,} q", True, "it lasts 0.433s"),
        ("lasting{14f,} q", False, "it lasts 13f"),
        ("p ;{0.5s} q", True, "the gap is 0.5s"),
        ("p ;{14f} q", False, "the shortest gap is 15f"),
        ("q ;{1s} p", False, "the second never follows the first"),
        ("repeated{3} tap", True, "3 times"),
        ("repeated{4,} tap", False, "it holds only 3 times in a row"),
        ("at(_, _)", False, "never true"),
    ],
)
def test_a_reason_gives_what_was_measured(formula, holds, note):
    lexicon, facts = parse_lexicon(f"{HEADING}verb v := {formula}."), facts_of(TAPS)
    reason = why_not(lexicon, facts, "v")
    assert (reason.holds, reason.children[0].note) == (holds, note)


def test_a_reason_names_the_object_of_a_wildcard():
    lexicon = parse_lexicon(HEADING + "verb v(y) := at(_, y).")
    facts = facts_of({"at ada gate": [(0, 9)]})
    reason = explain(lexicon, facts, infer(lexicon, facts)[0])
    assert [node.text for node in nodes(reason)] == ["v(gate)", "at(_, gate)", "at(ada, gate)"]


def test_parts_are_nested_through_the_new_operators():
    lexicon = parse_lexicon(
        HEADING + "verb call(x, y) := at(x, y) ; lasting{,1s} never at(x, y)."
        "verb pester(y) := lasting{1f,} repeated{2} call(_, y)."
    )
    facts = facts_of({"at a gate": [(0, 5), (10, 15), (20, 25)]})
    (whole,) = nest(lexicon, infer(lexicon, facts))
    assert [str(part.event) for part in whole.parts] == ["call(a, gate)"] * 2


def carried(frames):
    """A cup is picked up in frames 20-30, and put down after so many more."""
    return facts_of(
        {
            "supports table cup": [(0, 30), (30 + frames, 99 + frames)],
            "attached hand cup": [(20, 40 + frames)],
            "supports hand cup": [(30, 30 + frames)],
        }
    )


def quick(core):
    body = f"{core} pick_up(h, a, _) ;{{1s}} {core} put_down(h, a, _)"
    return parse_lexicon(f'import "default".\nverb quick(h, a) := {body}.')


def test_a_gap_between_cores_is_that_between_the_times_shown():
    with warning_log() as warnings:
        lexicon = quick("core")
    assert warnings == []
    assert [e.core for e in infer(lexicon, carried(30)) if e.verb == "quick"] == [(20, 70)]
    assert "the gap is 1s" in str(why_not(lexicon, carried(30), "quick(hand, cup)"))
    reason = why_not(lexicon, carried(1860), "quick(hand, cup)")
    assert (reason.holds, reason.children[0].note) == (False, "the shortest gap is 62s")


def test_a_bound_on_a_verb_with_phases_keeps_its_meaning_and_points_to_core():
    with warning_log() as warnings:
        assert "quick" in [event.verb for event in infer(quick(""), carried(1860))]
        parse_lexicon('import "default". verb slow(y) := lasting{2s,} drop(_, y).')
    assert [warning.rpartition("write ")[2] for warning in warnings] == [
        "`core pick_up(h, a, _)`",
        "`core put_down(h, a, _)`",
        "`core drop(_, y)`",
    ]
    assert warnings[0].startswith("<lexicon>:2: ")


def test_a_core_is_explained_by_its_own_event():
    lexicon = parse_lexicon(HEADING + "verb v := core tap.")
    facts = facts_of(TAPS)
    reasons = [explain(lexicon, facts, event).children[0] for event in infer(lexicon, facts)]
    assert [(one.frames, one.children[0].frames[0]) for one in reasons] == [
        ((stop, stop), start) for start, stop in TAPS["p"]
    ]


@pytest.fixture
def rows_made(monkeypatch):
    """The length of each table that has been made."""
    made, make = [], Table.__init__

    def counting(self, names, columns):
        make(self, names, columns)
        made.append(len(self))

    monkeypatch.setattr(Table, "__init__", counting)
    return made


@pytest.mark.parametrize(
    "formula",
    [
        "lasting{2f,} p",
        "p ;{9f} p",
        "core tap ;{10f} core tap",
        "repeated{2,3} tap",
        "q ; repeated{3,} (never p ; p)",
    ],
)
def test_work_grows_in_step_with_the_input(formula, rows_made):
    lexicon = parse_lexicon(f"{HEADING}verb v := {formula}.")

    def rows(count):
        facts = facts_of({"p": [(10 * n, 10 * n + 2) for n in range(count)], "q": [(-9, -5)]})
        rows_made.clear()
        assert len(infer(lexicon, facts)) > count / 2
        return sum(rows_made)

    assert rows(160) < 5 * rows(40)


@pytest.mark.parametrize(
    "formula",
    [
        "tap_repeatedly(y)",
        "rest(x, y) ; (repeated{2,} beat(x, y) ; touch(x, y)) ; rest(x, y)",
        "rest(x, y) ; (beats(x, y) ; touch(x, y) ; rest(x, y))",
        "rest(x, y) ; agent(x) and x != y and beats(_, y) ; touch(x, y) ; rest(x, y)",
        "rest(x, y) ; beat(x, y) ; beats(x, y) ; touch(x, y) ; rest(x, y)",
        "some h: (h = x and (rest(h, y) ; beats(h, y) ; touch(h, y) ; rest(h, y)))",
    ],
)
def test_so_does_that_for_a_run_between_two_phases_however_it_is_written(formula, rows_made):
    lexicon = parse_lexicon(
        load_lexicon(ROOT / "examples/tap/verbs.el").text
        + "let beat(x, y) := touch(x, y) ; pause(x, y). let beats(x, y) := repeated{2,} beat(x, y)."
        + f"verb v(x, y) := {formula}."
    )

    def rows(count):
        facts = facts_of({"contacts hand bell": [(12 * n, 12 * n + 4) for n in range(count)]})
        rows_made.clear()
        event = next(one for one in infer(lexicon, facts) if one.args == ("hand", "bell"))
        assert event.core == (0, 12 * count - 8)
        assert explain(lexicon, facts, event).holds
        return sum(rows_made)

    assert rows(40) < 4.6 * rows(10)


def test_memory_does_not_grow_with_the_number_of_verbs(monkeypatch):
    monkeypatch.setattr(evaluator, "_ROWS_KEPT", 10_000)
    facts = facts_of({f"busy o{n}": [(0, 9)] for n in range(100)} | {"pair o0 o1": [(0, 9)]})

    def peak(verbs):
        lexicon = parse_lexicon(
            "primitive busy(x). primitive pair(x, y)."
            + "".join(
                f"let both{n}(a{n}, b{n}) := busy(a{n}) and busy(b{n})."
                f"verb share{n}(x, y) := both{n}(x, y) and pair(x, y)."
                for n in range(verbs)
            )
        )
        tracemalloc.start()
        reasons = [explain(lexicon, facts, event) for event in infer(lexicon, facts)]
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert len(reasons) == verbs
        return most

    assert peak(12) < 1.5 * peak(2)


@pytest.mark.parametrize("name", ["hold", "tap", "hand_over", "swap"])
def test_an_example_gives_its_expected_output(name, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    command = f"examples/{name}/facts.csv --lexicon examples/{name}/verbs.el"
    assert f"leonard-asp {command}\n" in (ROOT / "examples/README.md").read_text("utf-8")
    assert main(command.split()) == 0
    assert capsys.readouterr() == (
        (ROOT / "examples" / name / "expected.txt").read_text("utf-8"),
        "",
    )
