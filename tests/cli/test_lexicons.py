"""What the command does with imports, and with the parts of compounds."""

from pathlib import Path

from tests.cli.running import LIFT, ROOT, write_pick_up

MOVE = ROOT / "tests/logic/figures/figure_23.json"


def test_short_leaves_out_the_parts(leonard_asp):
    whole = leonard_asp(MOVE).out.splitlines()
    (line,) = leonard_asp(MOVE, "--short").out.splitlines()
    assert len(whole) == 3
    assert line.split() == whole[0].split()
    assert [e[0] for e in leonard_asp(MOVE, "--short", "--format", "json").events] == ["move"]
    assert leonard_asp(MOVE, "--short", "--format", "facts").status == 2


def test_an_imported_file_is_an_input(leonard_asp):
    Path("main.el").write_text('import "base.el".')
    Path("base.el").write_text(LIFT)
    words = write_pick_up("a.csv"), "--lexicon", "main.el"
    assert "never overwritten" in leonard_asp(*words, "-o", "base.el").err
    leonard_asp(*words, "--output-dir", "out")
    Path("base.el").write_text(LIFT.replace("lifted", "raised"))
    leonard_asp(*words, "--output-dir", "out")
    assert "red was raised" in Path("out/a.txt").read_text()
