"""The docs and examples/ say what the program does, and asp/ explains itself."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.cli.running import ROOT

PAGE = (ROOT / "docs" / "theory.md").read_text("utf-8")
TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
THEORY = {path.name: path.read_text("utf-8") for path in (ROOT / "asp").glob("*.lp")}
EXAMPLES = sorted(path.parent.name for path in ROOT.glob("examples/*/rules.lp"))


def blocks(language, page=PAGE):
    return re.findall(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)


def section(title):
    return PAGE.split(f"## {title}\n")[1].split("\n## ")[0]


@pytest.fixture
def run(leonard_asp):
    """A command line, run beside a copy of the examples."""
    shutil.copytree(ROOT / "examples", "examples")

    def output(line):
        program, *words = shlex.split(line)
        if program == "python":
            return subprocess.run([sys.executable, *words], capture_output=True, text=True).stdout
        status, out, err = leonard_asp(*words)
        assert (status, err) == (0, "")
        return out

    return output


@pytest.mark.parametrize("name", ["hinge", "new_verb", "preference"])
def test_an_example_gives_its_expected_output_and_needs_its_rules(run, name):
    assert name in EXAMPLES
    readme = Path("examples/README.md").read_text("utf-8")
    (command,) = re.findall(rf"^leonard-asp examples/{name}/.*", readme, re.MULTILINE)
    assert run(command) == Path("examples", name, "expected.txt").read_text("utf-8")
    assert run(re.sub(r"--rules \S+", "", command)).startswith("No events found")


@pytest.mark.parametrize(("page", "count"), [(PAGE, 2), (TUTORIAL, 7)], ids=["theory", "tutorial"])
def test_sessions_give_what_is_shown(run, page, count):
    sessions = "".join(blocks("console", page))
    steps = re.findall(r"^\$ (.*)\n((?:[^$\n].*\n|\n)*)", sessions, re.MULTILINE)
    assert len(steps) == count
    for command, shown in steps:
        out = run(command)
        assert doctest.OutputChecker().check_output(shown, out, doctest.ELLIPSIS), out


def test_the_tutorial_quotes_real_facts_rules_and_solutions(run):
    run("leonard-asp examples/tutorial/boxes.csv --fps 10 --save-asp saved")
    facts = set(Path("saved/facts.lp").read_text("utf-8").split())
    files = [*Path("examples/tutorial").glob("*.[le][pl]"), ROOT / "lexicon" / "default.el"]
    written = "".join([*THEORY.values(), *(file.read_text("utf-8") for file in files)])
    quoted = blocks("prolog", TUTORIAL) + blocks("text", TUTORIAL)
    assert len(quoted) == 10
    assert [one for one in quoted if one not in written and not set(one.split()) <= facts] == []


def test_a_shown_predicate_becomes_a_primitive(run):
    Path("more.lp").write_text(blocks("prolog")[0], "utf-8")
    Path("top.el").write_text("primitive topmost(x). verb tops(x) := topmost(x).", "utf-8")
    out = run("leonard-asp examples/preference/tracks.json --rules more.lp --lexicon top.el")
    assert "tops(green)" in out
    assert "tops(red)" not in out


def test_every_file_is_in_the_reading_order():
    assert set(re.findall(r"`(\w+\.lp)`", section("The files"))) == set(THEORY)


def test_the_core_fits_on_a_screen():
    assert THEORY["core.lp"].count("\n") <= 45


def test_every_input_fact_is_explained_where_it_is_declared():
    for name, text in THEORY.items():
        explained = re.findall(r"(\w+)\([A-Z]", "\n".join(re.findall(r"%.*", text)))
        assert set(re.findall(r"#defined (\w+)", text)) <= set(explained), name


def test_levels_of_preference_are_given_by_name():
    assert not re.search(r"@\s*\d", "".join(THEORY.values()))


def test_every_predicate_is_explained():
    program = "".join(THEORY.values())
    comments = "\n".join(re.findall(r"%.*", program))
    used = set(re.findall(r"(\w+)\(", re.sub(r"%.*", "", program)))
    assert used - set(re.findall(r"(\w+)\([A-Z]", comments)) == set()
