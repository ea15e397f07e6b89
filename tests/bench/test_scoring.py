import pytest

from bench.scoring import Found, score_clip


def clip(*labels, **more):
    return {"file": "a.mp4", "scenario": "s", "fps": 30, "events": list(labels), **more}


def label(*args, verb="pick_up", frame=100, **more):
    return {"verb": verb, "args": list(args), "frame": frame, **more}


def found(*args, verb="pick_up", first=95, last=105):
    return Found(verb, args, first, last)


def counts(score):
    return score.found, score.missed, score.false


@pytest.mark.parametrize(
    ("wanted", "name", "matches"),
    [
        ("red", "red", True),
        ("red", "blue", False),
        ("orange|red", "red", True),
        ("*", "white", True),
        ("*", "table", False),
        ("*", "hand", False),
    ],
)
def test_names(wanted, name, matches):
    score = score_clip(clip(label("hand", wanted)), [found("hand", name)])
    assert counts(score) == ((1, 0, 0) if matches else (0, 1, 1))


@pytest.mark.parametrize(
    ("frame", "tolerance", "matches"),
    [(80, 0, 1), (79, 0, 0), (120, 0, 1), (121, 0, 0), (130, 25, 1)],
)
def test_a_label_may_be_half_a_second_or_the_clips_tolerance_away(frame, tolerance, matches):
    labelled = clip(label("red", frame=frame), frame_tolerance=tolerance)
    assert score_clip(labelled, [found("red")]).found == matches


def test_a_second_report_of_one_event_is_false():
    score = score_clip(clip(label("red")), [found("red"), found("red", first=106, last=110)])
    assert counts(score) == (1, 0, 1)
    assert score.errors == ["a.mp4 (s): false pick_up(red) at 106-110"]
    assert (score.recall, score.precision) == (1, 0.5)


@pytest.mark.parametrize("events", [[], [found("red")]])
def test_an_optional_label_counts_neither_way(events):
    assert counts(score_clip(clip(label("red", optional=True)), events)) == (0, 0, 0)


def test_unlabelled_verbs_and_on_request_the_table_are_ignored():
    labelled = clip(label("red", "table"), verbs=["pick_up"])
    assert counts(score_clip(labelled, [found("red", verb="push")])) == (0, 1, 0)
    assert counts(score_clip(labelled, [found("blue", "table")], table=False)) == (0, 0, 0)


def test_a_failed_run_is_wrong_even_where_nothing_happens():
    total = score_clip(clip(), [], failure="not a movie") + score_clip(clip(), [])
    assert (total.clips_right, total.clips) == (1, 2)
