"""A stream gives the events of a batch run, each once, soon after it, and with bounded memory."""

import numpy as np
import pytest

import leonard
from leonard.live import history, solver
from leonard.live.history import History
from leonard.live.narrator import Narrator
from leonard.logic import parse_lexicon
from leonard.reconstruction import load_theory
from leonard_vision.names import keep_names
from leonard_vision.recent import Recent
from tests.logic.helpers import facts_of
from tests.vision.cartoon import FRAMES, GOAL, SIDE, START, Cartoon

FPS = 10


def boxes(frame):
    """The cartoon, forwards and backwards in turn."""
    trip, frame = divmod(3 * frame, FRAMES)
    frame = FRAMES - frame if trip % 2 else frame
    (x, y), (grip_x, grip_y) = Cartoon().load(frame), Cartoon(arm=False).grip(frame)
    centres = {"red": (x, y), "hand": (grip_x, grip_y - 28)}
    centres |= {"green": (START[0], START[1] + SIDE), "blue": (GOAL[0], GOAL[1] + SIDE)}
    return {name: (x - 15, y - 15, x + 15, y + 15) for name, (x, y) in centres.items()}


def told(stream, frames):
    """Each event, with the frame that brought it."""
    found = [(event, n) for n, frame in enumerate(frames) for event in stream.update(frame)]
    return found + [(event, len(frames)) for event in stream.close()]


def outline(event):
    return event.core, event.verb, event.args


def test_boxes_give_the_events_of_a_batch_run_each_within_four_seconds(monkeypatch):
    monkeypatch.setattr(history, "REVISED", 4)
    monkeypatch.setattr(history, "REMEMBERED", 8)
    monkeypatch.setattr(solver, "READINGS", 7)
    monkeypatch.setattr(solver, "WARMING", 5)
    frames, stream = [boxes(frame) for frame in range(125)], leonard.Stream(fps=FPS)
    found = told(stream, frames)
    batch = leonard.recognize(leonard.Tracks.from_boxes(frames, fps=FPS)).events
    assert [event.verb for event in batch].count("move") == 3
    assert sorted(outline(event) for event, _ in found) == sorted(map(outline, batch))
    assert max(frame - event.core[1] for event, frame in found) < 4 * FPS
    assert len(stream._shapes._frames) < 12 * FPS
    assert min(rows[0, 1] for rows in stream._run.latest[1].occurrences.values()) > 40
    assert stream.close() == []
    with pytest.raises(leonard.InputError, match="closed"):
        stream.update(frames[0])


def test_masks_may_have_ids_and_gaps_and_a_verb_may_wait_for_the_end():
    def mask(frame):
        ids = np.zeros((240, 320), np.uint8)
        for value, (left, top, right, bottom) in enumerate(boxes(frame).values(), 1):
            ids[top:bottom, left:right] = value
        return None if frame == 3 else ids

    last = "verb last(x) := core pick_up(_, x, _) and not sometime{>} core pick_up(_, x, _)."
    lexicon = parse_lexicon(f'import "default". {last}')
    stream = leonard.Stream(FPS, lexicon=lexicon, names={1: "cup"}, agents=["2"])
    assert "'last' depends on all that is yet to happen" in stream.warnings[0]
    found = {str(event): frame for event, frame in told(stream, [*map(mask, range(42))])}
    assert found["pick_up(object_2, cup, object_3)"] < found["last(cup)"] == 42


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ({"a": (0, 0, 5, 5)}, {"a": (5, 0, 0, 5)}, "frame:1, object a: expected a box"),
        ({"a": (0, 0, 5, 5)}, np.zeros((9, 9, 3), np.uint8), "frame:1: .* this is a picture"),
        (None, np.zeros((9, 9, 3)), "frame:1: expected an RGB image"),
        (None, "movie.mp4", "frame:1: expected Detections"),
        (None, np.arange(200, dtype=np.uint8).reshape(10, 20), "grey picture"),
        (np.ones((9, 9), int), np.ones((8, 9), int), "frame:1: this mask is 9x8, but the first"),
        (np.zeros((48, 64, 3), np.uint8), np.zeros((64, 48, 3), np.uint8), "is 48x64, but"),
        (np.zeros((48, 64, 3), np.uint8), {}, "frame:1: the first frame was a picture"),
    ],
)
def test_a_bad_frame_is_named_and_the_stream_goes_on(first, second, message):
    stream = leonard.Stream(features="colour")
    stream.update(first)
    with pytest.raises(leonard.InputError, match=message):
        stream.update(second)
    assert stream.update(first) == stream.close() == []


def carry(support, lift):
    held = [(lift, 100)]
    listing = {f"supports {support} red": [(0, lift)], "supports hand red": held}
    return facts_of(listing | {"attached hand red": held})


def test_an_event_that_a_later_reading_revises_is_not_told_again(monkeypatch):
    monkeypatch.setattr(solver.Solver, "solve", lambda _, facts: (facts, ()))
    monkeypatch.setattr(solver.Solver, "confidence", lambda *_: 1.0)
    narrator = Narrator(30, leonard.logic.load_lexicon("default"), load_theory(), None)
    readings = carry("green", 20), carry("blue", 25), carry("blue", 90)
    found = [event for facts in readings for event in narrator.read(Recent(facts, 0, 100))]
    assert [(e.args[2], e.core) for e in found] == [("green", (20, 20)), ("blue", (90, 90))]


def test_two_readings_that_disagree_make_no_event_where_they_are_joined():
    lexicon, past = parse_lexicon("primitive p. primitive q. verb v := p ; q."), History(30, True)
    past.revise(facts_of({"p": [(0, 600)]}, frames=600), 0)
    past.revise(facts_of({"q": [(0, 400)]}, frames=400), past.first)
    (event,) = leonard.logic.infer(lexicon, past.facts)
    assert not past.shows(event)


def test_objects_keep_their_names_when_a_reading_orders_them_anew():
    def reading(first, **places):
        frame = {name: (x, 0, x + 10, 10) for name, x in places.items()}
        return Recent(leonard.Tracks.from_boxes([frame] * 20), first, first + 20)

    old, new = reading(0, red=0, red_2=50), reading(5, red=90, orange=51, red_2=0, cup=200)
    named = keep_names(new, old, given={"cup"}).tracks.objects
    places = {track.name: track.polygons[0][:, 0].min() for track in named}
    assert places == {"red": 0, "red_2": 51, "red_3": 90, "cup": 200}
