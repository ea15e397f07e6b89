"""The examples in docs/verbs.md, docs/algebra.md and the docstrings give what they show."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from leonard.cli import main
from leonard.common.warning_log import warning_log
from leonard.intervals import sets
from leonard.intervals.laws import own
from leonard.logic import load_lexicon, parse_lexicon

DOCS = Path(__file__).parents[2] / "docs"
VERBS, ALGEBRA = ((DOCS / f"{name}.md").read_text("utf-8") for name in ("verbs", "algebra"))


def blocks(language, page):
    found = re.findall(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert found
    return found


@pytest.fixture(autouse=True)
def door(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("door.el").write_text(blocks("text", VERBS)[0])
    Path("door.csv").write_text(blocks("csv", VERBS)[0])


@pytest.mark.parametrize("session", blocks("console", VERBS), ids=["explain", "why-not"])
def test_commands(session, capsys):
    command, _, shown = session.partition("\n")
    assert main(shlex.split(command)[2:]) == 0
    assert capsys.readouterr().out == shown


@pytest.mark.parametrize("page", [VERBS, ALGEBRA], ids=["verbs", "algebra"])
def test_python(page):
    examples = doctest.DocTestParser().get_doctest("".join(blocks("python", page)), {}, "", "", 0)
    assert not doctest.DocTestRunner().run(examples).failed


@pytest.mark.parametrize("module", [sets, own])
def test_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert attempted
    assert not failed


def test_the_verbs_on_times_shown_load_with_no_warning():
    with warning_log() as warnings:
        assert parse_lexicon(blocks("text", VERBS)[1]).verbs[-2:] == ("quick", "slow")
    assert warnings == []


def test_the_verbs_named_are_the_default_lexicons():
    named = re.findall(r"`(\w+)`", VERBS.split("## The bundled lexicons")[1])
    assert set(named) == set(load_lexicon("default").verbs)
