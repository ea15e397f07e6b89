"""Runs that share a folder, and results that are not final."""

from dataclasses import replace
from pathlib import Path

from leonard.batch.job import Job
from leonard_vision import pipeline
from tests.cli.running import write_pick_up
from tests.report import scenes


def test_a_run_that_overtakes_another_takes_no_result_from_it(leonard_asp, monkeypatch):
    monday, tuesday = write_pick_up("mon/clip.csv", "cup"), write_pick_up("tue/clip.csv", "pen")
    attempt, into = Job.attempt, ("--output-dir", "out", "-j", 1)

    def overtaken(job, source):
        if source == str(monday):
            assert leonard_asp(tuesday, *into).status == 0
        return attempt(job, source)

    monkeypatch.setattr(Job, "attempt", overtaken)
    assert leonard_asp(monday, *into).status == 0
    assert "pen" in Path("out/clip.txt").read_text()
    assert "cup" in Path("out/mon-clip.txt").read_text()
    assert "0 written, 2 skipped" in leonard_asp(monday, tuesday, *into).err


def test_a_result_made_without_the_model_is_made_again(leonard_asp, monkeypatch):
    track, calls = pipeline.track_movie, []

    def unavailable(_):
        raise pipeline.UnavailableError("no network")

    def online_at_the_second_call(path, hints, progress):
        calls.append(1)
        return track(path, replace(hints, features="colour") if calls[1:] else hints, progress)

    monkeypatch.setattr(pipeline, "load_backbone", unavailable)
    monkeypatch.setattr(pipeline, "track_movie", online_at_the_second_call)
    words = scenes.write_movie(Path("a.mp4"), [0, 0.1, 0.2]), "--cache", "kept", "-o", "out/"
    assert "could not be downloaded" in leonard_asp(*words).err
    assert "1 written" in leonard_asp(*words).err
    assert ("1 skipped" in leonard_asp(*words).err, len(calls)) == (True, 2)
