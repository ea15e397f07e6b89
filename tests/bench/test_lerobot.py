import json

from bench import lerobot
from tests.inputs.lerobot.robots import CARRY, RETRY, write_signals


def test_ours_and_the_threshold_are_scored_against_the_labels(tmp_path, capsys):
    def label(index, outcome, delay, thing):
        times = ("pick_up", 55, None), ("put_down", 105, "plate|dish")
        events = [{"verb": v, "frame": at + delay, "thing": thing, "onto": z} for v, at, z in times]
        return {"index": index, "outcome": outcome, "events": events}

    write_signals(tmp_path / "set", [CARRY, RETRY])
    labels = [label(0, "done", 0, "fig"), label(1, "retried", 60, "pear")]
    (tmp_path / "labels.json").write_text(json.dumps([{"name": "set", "episodes": labels}]))
    lerobot.main([str(tmp_path)])
    assert "| set | 2 | 2 | 2 | 1 | 1 | 1 | 1 |" in capsys.readouterr().out
