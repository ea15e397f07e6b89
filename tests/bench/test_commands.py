"""The benchmarks' own commands: that they run and count rightly, not what they measure."""

import json
import shutil
from pathlib import Path

import pytest

from bench import accuracy
from bench.__main__ import main
from bench.commands import CommandError, cost_of, python
from bench.footage.film import film
from bench.start_up import heavy_imports

EXAMPLE = Path(__file__).parents[2] / "examples" / "move.mp4"


def test_peak_memory_is_the_commands_own():
    idle, busy = (cost_of(python(f"b'x' * {size}")) for size in (1, 100_000_000))
    assert idle.megabytes < 50
    assert busy.megabytes - idle.megabytes == pytest.approx(100, abs=15)


def test_a_failed_command_has_no_time():
    with pytest.raises(CommandError, match="no such movie"):
        cost_of(python("raise SystemExit('no such movie')"))


def test_heavy_imports_are_noticed():
    assert heavy_imports(python("import clingo.symbol, json")) == ["clingo"]


def test_one_part_is_run_on_the_movies_of_a_folder(tmp_path, capsys):
    film(tmp_path / "tiny.mp4", "hover", "plain", 0, (64, 48))
    (tmp_path / "notes.txt").write_text("not a movie")
    assert main(["decoding", "--movies", str(tmp_path), "--rounds", "1"]) == 0
    header, _, row = (line for line in capsys.readouterr().out.splitlines() if "|" in line)
    assert "OpenCV read loop" in header
    assert row.startswith("| tiny.mp4 (64x48, ")


def test_a_folder_is_scored_and_a_missing_movie_counts_as_wrong(tmp_path, capsys):
    shutil.copy(EXAMPLE, tmp_path)
    events = [
        {"verb": "pick_up", "args": ["hand", "purple", "blue"], "frame": 54},
        {"verb": "pick_up", "args": ["hand", "yellow", "table"], "frame": 20},
    ]
    clips = [
        {"file": "move.mp4", "fps": 30, "verbs": ["pick_up", "put_down"], "events": events},
        {"file": "gone.mp4", "fps": 30, "events": []},
    ]
    (tmp_path / "labels.json").write_text(json.dumps(clips))
    assert accuracy.main([str(tmp_path), "--jobs", "1", "--features", "colour"]) == 1
    missed, false, failed, total = capsys.readouterr().out.splitlines()
    assert missed == "move.mp4: missed pick_up(hand, yellow, table) at 20"
    assert false.startswith("move.mp4: false put_down(hand, purple, yellow) at ")
    assert failed == "gone.mp4: the run failed"
    assert total == "original: found 1/2, false 1, recall 0.50, precision 0.50, clips right 0/2"


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        ("{}", "must be a list of clips"),
        ("[1,", "line 1 column 4"),
        ('[{"file": "a.mp4", "events": []}]', "clip 1 has no valid 'fps'"),
        (
            '[{"file": "a.mp4", "fps": 30, "events": [{"verb": "drop", "args": []}]}]',
            "event 1 of a.mp4 has no valid 'frame'",
        ),
    ],
)
def test_bad_labels_are_refused(tmp_path, capsys, labels, cause):
    (tmp_path / "labels.json").write_text(labels)
    with pytest.raises(SystemExit):
        accuracy.main([str(tmp_path)])
    assert cause in capsys.readouterr().err
