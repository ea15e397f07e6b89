"""What users do to the theory, through the command."""

import json
import re
import subprocess
import sys
from pathlib import Path

import clingo
import pytest

from leonard.common import limits
from leonard.common.errors import LimitError, TheoryError
from leonard.reconstruction import load_theory, reconstruct
from leonard.reconstruction.solve import solver
from tests.cli.running import ROOT
from tests.reconstruction.stage import Stage, box, holding, theory_named

MOVE = ROOT / "examples" / "new_verb" / "tracks.json"
HINGE = ROOT / "examples" / "hinge" / "tracks.json"
PICK_UP = "pick_up", "hand", "red", "table"
SCRIPT = '#script (python)\nopen("ran", "w")\n#end.\n'


def saved(text, name="mine.lp"):
    Path(name).write_text(text, "utf-8")
    return name


def edit(name, old, new):
    text = Path(name).read_text("utf-8")
    assert old in text
    saved(text.replace(old, new), name)


def verbs(run):
    return {event[0] for event in run.events}


def test_a_copy_gives_the_same_events_until_it_is_edited(leonard_asp):
    def found():
        copy = "--theory", "mine/asp", "--lexicon", "mine/lexicon/default.el"
        return leonard_asp(MOVE, *copy, "--format", "json")

    leonard_asp("init", "mine")
    assert found().events == leonard_asp(MOVE, "--format", "json").events
    assert verbs(found()) == {"pick_up", "put_down", "move", "stack"}
    edit("mine/lexicon/default.el", "y != z and (pick_up", "y = z and (pick_up")
    assert verbs(found()) == {"pick_up", "put_down", "stack"}
    edit("mine/asp/weights.lp", "weight(change, 0)", "weight(change, 9000)")
    leonard_asp("init", "mine")
    assert "pick_up" not in verbs(found())


def test_the_copy_of_the_papers_theory_uses_the_copied_files(leonard_asp):
    leonard_asp("init", "mine")
    saved("oops(", "mine/asp/stability.lp")
    assert "stability.lp:1: " in leonard_asp(MOVE, "--theory", "mine/asp/paper").err


@pytest.mark.parametrize(
    ("rules", "line", "cause"),
    [
        ("a.\n\nb :- a c.\nd.\n", 3, "syntax error"),
        ("%* two\nlines *%\nlost(A, Scene) :- not object(A, Scene).\n", 3, "'A' is unsafe"),
        ("a.\nb :- a", 2, "syntax error"),
        ('a.\n#include "absent.lp".', 2, "no file"),
        ("a.\n%* open", 2, "never closed"),
        ("a.\nb(“x”).", 2, "character"),
    ],
)
def test_a_slip_is_reported_at_its_file_and_line(leonard_asp, rules, line, cause):
    others = saved("fine.\n" * 9, "first.lp"), saved("fine.", "last.lp")
    run = leonard_asp(MOVE, "--rules", others[0], "--rules", saved(rules), "--rules", others[1])
    assert (run.status, run.out) == (1, "")
    assert re.fullmatch(rf".*mine\.lp:{line}: .*{cause}.*\n", run.err)


def test_rules_that_leave_no_model_name_the_frames(leonard_asp):
    run = leonard_asp(MOVE, "--rules", saved(":- touches(red, green, _)."))
    assert run.status == 1
    assert run.err.endswith(
        "mine.lp:1: the rules leave no model for frames 32-41. In scene 32, this constraint "
        "cannot be met:\n    mine.lp:1: :- touches(red, green, _).\n"
    )


def test_a_users_constraint_is_named_with_the_one_that_it_clashes_with(leonard_asp):
    Path("theory").mkdir()
    saved(
        "{ grounded(A, S) } :- object(A, S).\n:- object(A, S), not grounded(A, S).", "theory/a.lp"
    )
    rules = saved(":- grounded(nothing, _).\n\n:- grounded(red, _).")
    error = leonard_asp(MOVE, "--theory", "theory", "--rules", rules).err
    assert error.partition("In scene 0, these constraints clash:\n")[2].splitlines() == [
        "    mine.lp:3: :- grounded(red, _).",
        f"    {Path('theory/a.lp')}:2: :- object(A, S), not grounded(A, S).",
    ]


def test_a_rule_that_denies_itself_is_told_from_a_constraint(leonard_asp):
    run = leonard_asp(MOVE, "--rules", saved("p :- not p."))
    assert (run.status, "No constraint is to blame in scene 0" in run.err) == (1, True)


def test_a_contradiction_across_time_names_the_frames_too(leonard_asp):
    rules = ":- next(Scene, Later), not touches(red, green, Scene), touches(red, green, Later)."
    error = leonard_asp(MOVE, "--rules", saved(rules)).err
    first, last = map(
        int, re.search(r"no model for frames (\d+)-(\d+)\. In scenes ", error).groups()
    )
    assert first < 32 <= last < 38  # they first touch in frame 32
    assert error.endswith(f"mine.lp:1: {rules}\n")


@pytest.mark.parametrize("theory", ["default", "paper"])
def test_with_joints_forbidden_nothing_is_picked_up(leonard_asp, theory):
    rules = saved(":- rigid(_, _, _).\n:- revolute(_, _, _).\n")
    run = leonard_asp(MOVE, "--theory", theory, "--rules", rules, "--format", "json")
    assert not verbs(run) & {"pick_up", "put_down"}


@pytest.mark.parametrize(
    "rules",
    [
        SCRIPT,
        SCRIPT.replace("#script ", "#script\n"),
        '#script (lua)\nio.open("ran", "w")\n#end.',
        '#include "script.txt".',
        '#include %* gap *% "script.txt".',
        "#include <incmode>.",
        'a("%*").\n' + SCRIPT + "% *%",
        'a("\\\\"). ' + SCRIPT,
        "% %*\n" + SCRIPT + "% *%",
    ],
)
def test_a_script_is_refused_however_it_is_brought_in(leonard_asp, rules):
    saved(SCRIPT, "script.txt")
    run = leonard_asp(MOVE, "--rules", saved(rules))
    assert run.status == 1
    assert re.search("#script is not allowed|only the form #include", run.err)
    assert not Path("ran").exists()


def test_comments_and_strings_may_speak_of_scripts_and_files_may_include_themselves(leonard_asp):
    rules = f'%* {SCRIPT} *%\nnote("#script"). % #include <x>.\n#include "mine.lp".'
    assert PICK_UP in leonard_asp(MOVE, "--rules", saved(rules), "--format", "json").events


@pytest.fixture
def few_ground_rules(monkeypatch):
    limit = limits.Limit(5000, limits.MAX_GROUND_RULES.advice)
    for module in (limits, solver):
        monkeypatch.setattr(module, "MAX_GROUND_RULES", limit)


@pytest.mark.usefixtures("few_ground_rules")
def test_a_rule_that_counts_without_end_is_stopped(tmp_path):
    with pytest.raises(LimitError, match=r"of 5,000 \(MAX_GROUND_RULES\); look .* without end"):
        load_theory(rules=[saved("n(0). n(N + 1) :- n(N).", tmp_path / "mine.lp")])


def test_rules_too_hard_to_find_any_model_of_name_the_limit(tmp_path):
    pigeons = "1 { in(P, 1..14) } 1 :- P = 1..15. :- in(P, Hole), in(Q, Hole), P < Q."
    theory = load_theory(rules=[saved(pigeons, tmp_path / "mine.lp")])
    with pytest.raises(LimitError, match=r"limit of 10,000 \(MAX_CONFLICTS\); loosen"):
        reconstruct(Stage(cup=box(0, 0)).tracks(), theory)


@pytest.mark.usefixtures("few_ground_rules")
def test_a_rule_that_only_the_movie_sets_counting_is_stopped(tmp_path):
    rules = saved("n(0) :- object(cup, _). n(N + 1) :- n(N).", tmp_path / "mine.lp")
    theory = load_theory(rules=[rules])
    with pytest.raises(LimitError, match="without end"):
        reconstruct(Stage(cup=box(0, 0)).tracks(), theory)


@pytest.mark.parametrize(
    ("show", "warned"),
    [
        ("", True),
        ("% #show topmost/2.", True),
        ("#show topmost/1.", True),
        ("#show topmost/2.", False),
        ("#show topmost(A, Scene) : topmost(A, Scene).", False),
    ],
)
def test_a_primitive_that_is_defined_but_not_shown_is_warned_of(leonard_asp, show, warned):
    rules = saved(f"topmost(A, Scene) :- stands(A, Scene), not rests_on(_, A, Scene).\n{show}")
    lexicon = saved("primitive topmost(x). verb tops(x) := topmost(x).", "mine.el")
    run = leonard_asp(MOVE, "--rules", rules, "--lexicon", lexicon, "--format", "json")
    assert ("add `#show topmost/2.`" in run.err) == warned
    assert bool(run.events) != warned


def test_a_folder_without_rules_is_refused_with_a_hint(leonard_asp):
    leonard_asp("init", "mine")
    with pytest.raises(TheoryError, match=r"did you mean mine.asp"):
        load_theory("mine")


@pytest.mark.parametrize(
    "name",
    [
        'a"). :- . %',
        "x,0). grounded(y",
        "\\",
        "X",
        "not",
        "7",
        "a b",
        "杯",
        "#script (python)",
        "_",
    ],
)
def test_a_name_stays_text(name):
    tracks = Stage(**{"base": box(0, 0), name: box(0, 1)}).tracks()
    result = reconstruct(tracks, theory_named())
    assert set(holding(result.facts, "supports")) == {"table base", f"base {name}"}
    control = clingo.Control()
    control.add(result.asp_files()["facts.lp"])
    control.ground()
    objects = control.symbolic_atoms.by_signature("object", 2)
    terms = {atom.symbol.arguments[0] for atom in objects}
    assert terms == {clingo.Function("base"), clingo.String(name)}


@pytest.mark.parametrize(
    ("tracks", "options"),
    [(MOVE, []), (HINGE, ["--theory", "paper"]), (HINGE, ["--rules", HINGE.with_name("rules.lp")])],
)
def test_plain_clingo_finds_the_same_optimum_in_the_saved_files(leonard_asp, tracks, options):
    def optimum(*more):
        files = "saved/theory.lp", "saved/facts.lp", *more
        command = [sys.executable, "-m", "clingo", *files, "--opt-strategy=usc", "--outf=2"]
        run = subprocess.run(command, capture_output=True, text=True)
        answer = json.loads(run.stdout)
        assert (answer["Result"], run.stderr) == ("OPTIMUM FOUND", "")
        # The last entry may be a lower bound, which has no atoms.
        return [one for one in answer["Call"][0]["Witnesses"] if "Value" in one][-1]

    assert leonard_asp(tracks, *options, "--save-asp", "saved").status == 0
    chosen = re.findall(r"\w+\(\S+\)", Path("saved/models.txt").read_text("utf-8"))
    ours = optimum(saved("".join(f":- not {atom}." for atom in chosen)))
    assert set(ours["Value"]) == set(chosen)
    assert ours["Costs"] == optimum()["Costs"]


def test_models_are_listed_under_a_users_rules(leonard_asp):
    run = leonard_asp(HINGE, "--rules", HINGE.with_name("rules.lp"), "--models", 0)
    assert "hinged(bar,post,0)" in run.out


def test_equally_preferred_models_are_all_listed():
    twins = Stage(left=box(0, 0), right=box(0.25, 0.25)).tracks()
    models = reconstruct(twins, theory_named("paper")).equally_preferred(0)
    joint = "rigid(left,right,0)", "rigid(right,left,0)"
    assert models == (("grounded(left,0)", *joint), ("grounded(right,0)", *joint))
