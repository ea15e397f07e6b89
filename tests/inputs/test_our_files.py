"""Tracks and facts JSON."""

import json
from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import leonard
from leonard.common.fields import Field
from leonard.common.warning_log import warning_log
from leonard.inputs.parsing.outlines import convex_outline
from leonard.inputs.readers.facts_json import read_facts
from leonard.inputs.readers.settings import Renaming, Settings, load_settings
from leonard.outputs.writers.facts_json import write_facts
from leonard.values.tracks_json import write_tracks
from leonard_vision.hints import Hints, Mark
from tests.inputs.reading import area, listing, read, read_with_warnings, refusal, roles
from tests.inputs.scene import save

SAMPLES = Path(__file__).parent / "samples"
TRIANGLE = [[0, 0], [4, 0], [0, 4]]


def tracks(*polygons, **members):
    usual = {"format": "leonard-tracks/1", "width": 9, "height": 9, "frames": len(polygons)}
    return usual | {"objects": [{"name": "red", "polygons": polygons}]} | members


def facts(*intervals, **members):
    fact = {"predicate": "on", "args": ["red"], "intervals": intervals}
    return {"format": "leonard-facts/1", "facts": [fact]} | members


def test_stored_tracks_keep_opening_and_lose_nothing():
    content, warnings = read_with_warnings(SAMPLES / "tracks-1.json")
    assert (content.cuts, content.times[2], content.objects[1].hidden) == ((2,), 0.25, ((1, 2),))
    stored = json.loads((SAMPLES / "tracks-1.json").read_text())
    assert json.loads(write_tracks(content, warnings)) == stored


def test_stored_facts_keep_opening_and_lose_nothing():
    content, warnings = read_with_warnings(SAMPLES / "facts-1.json")
    stored = json.loads((SAMPLES / "facts-1.json").read_text())
    assert json.loads(write_facts(content, warnings)) == stored


@pytest.mark.parametrize("name", ["facts-1.json", "facts-1.csv"])
def test_stored_lexicon_keeps_its_meaning(name):
    events = leonard.recognize(SAMPLES / name, SAMPLES / "lexicon-1.el").events
    assert sorted((event.sentence, event.start, event.end) for event in events) == [
        ("after_rest(red)", (0, 3), (3, 6)),
        ("hand lifted red off green", (0, 3), (3, 6)),
    ]


def test_stored_settings_keep_opening():
    marks = (
        Mark("cup", colour=(224, 112, 32)),
        Mark("lid", colour=(1, 2, 3)),
        Mark("hand", agent=True, point=(120, 40.5), frame=12),
    )
    expected = Settings(Hints((10, 20, 300, 200), marks), (Renaming("3", "plate", None),))
    assert load_settings(SAMPLES / "settings-1.toml") == expected


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(st.integers(-5, 20), st.integers(0, 6))))
def test_intervals_merge_to_the_same_instants(runs):
    document = facts(*([start, start + length] for start, length in runs))
    with warning_log():
        content = read_facts(Field(json.loads(json.dumps(document)), Path("a.json")))
    merged = listing(content).get(("on", ("red",)), [])
    bounds = [bound for row in merged for bound in row]
    assert bounds == sorted(set(bounds))
    covered = {frame for start, stop in merged for frame in range(int(start), int(stop))}
    assert covered == {frame for start, length in runs for frame in range(start, start + length)}


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=3, max_size=8))
def test_any_outline_becomes_its_hull(points):
    hull, place = shapely.MultiPoint(points).convex_hull, Field(None, Path("a.json"))
    if hull.area == 0:
        with pytest.raises(leonard.InputError, match="degenerate"):
            convex_outline(np.array(points, float), place)
    else:
        outline = shapely.Polygon(convex_outline(np.array(points, float), place))
        assert outline.is_valid
        assert outline.equals(hull)


@pytest.mark.parametrize(
    "points",
    [
        [[0, 0], [4, 0], [4, 4], [2, 1], [0, 4]],
        [[0, 0], [4, 4], [4, 0], [0, 4]],
        [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]],
        [[0, 0], [4, 0], [4, 4], [0, 4]] * 2,
    ],
    ids=["concave", "crossing", "closed", "twice round"],
)
def test_awkward_squares(points, tmp_path):
    polygon = read(save(tmp_path / "a.json", tracks(points))).objects[0].polygons[0]
    assert (len(polygon), area(polygon)) == (4, 16)


def test_a_still_object_shares_one_polygon(tmp_path):
    first, second = read(save(tmp_path / "a.json", tracks(TRIANGLE, TRIANGLE))).objects[0].polygons
    assert first is second


def test_slips_in_facts_are_pointed_out(tmp_path):
    document = facts([3, 3], [4, 6.5], objects=[{"name": "Red"}, {"name": "gripper"}])
    content, warnings = read_with_warnings(save(tmp_path / "a.json", document))
    assert (roles(content), content.frames) == ({"Red": False, "gripper": True, "red": False}, 7)
    assert warnings[0].endswith("intervals[0]: [3, 3] is empty, since an interval excludes its end")
    assert warnings[1].endswith("'red', which is not among the objects; did you mean 'Red'?")


IN_FRAME_1 = "objects[0].polygons[1]"
REFUSALS = [
    (tracks(None, [[0, 0], [4, float("nan")], [0, 4]]), f"{IN_FRAME_1}: a coordinate is NaN"),
    (
        tracks(None, [[0, 0], [4, 0]]),
        f"{IN_FRAME_1}: degenerate polygon: it needs 3 corners and has 2 ('red' in frame 1)",
    ),
    (tracks(None, [[0, 0], [1, 1], [2, 2]]), f"{IN_FRAME_1}: degenerate polygon: its corners lie"),
    (tracks(None, [[0, 0], [1e9, 1], [2, 2]]), f"{IN_FRAME_1}: 1,000,000,000 pixels from"),
    (
        tracks([[0, 0], [1, "1"], [2, 0]]),
        'objects[0].polygons[0][1][1]: expected a number, found the text "1"',
    ),
    (tracks([[0, 0, 1], [1], [2, 0]]), "objects[0].polygons[0][0]: expected a list of 2 values"),
    (tracks(TRIANGLE, frames=2), "objects[0].polygons: 'red' has 1 polygons, but there are 2"),
    (tracks(TRIANGLE, times=[0, 1]), "times: 2 times are given for 1 frames"),
    (tracks(None, None, times=[1, 0]), "times[1]: time goes back"),
    (tracks(TRIANGLE, cuts=[5]), "cuts[0]: frame 5 is past the end"),
    (tracks(TRIANGLE, fps=0), "fps: expected a positive number"),
    (tracks(TRIANGLE, tolerance=-1), "tolerance: expected at least 0"),
    (tracks(TRIANGLE, width=100_000), "width: 100,000 pixels along a side"),
    (tracks(TRIANGLE, width=None), " 'width' is missing"),
    (tracks(frames=10**9), " 1,000,000,000 frames is beyond the limit"),
    (tracks(objects=[{}] * 1001), " 1,001 tracked objects is beyond the limit of 1,000"),
    (tracks(objects=[{"name": "a"}] * 2), "objects[1]: two objects are named 'a'"),
    (
        tracks(objects=[{"name": "a\x1b[2J"}]),
        "objects[0].name: a name cannot hold the character U+001B",
    ),
    (tracks(objects=[{"name": "a", "agent": "no"}]), "objects[0].agent: expected true or false"),
    (tracks(format="leonard-tracks/2"), "format: leonard-tracks/2 is a newer version"),
    (facts(format="leonard-facts/12"), "format: leonard-facts/12 is a newer version"),
    (facts(format="leonard-events/1"), " these are events"),
    (facts(format=None), " this JSON is not COCO"),
    (facts([0, 2], [9, 4]), "facts[0].intervals[1]: the interval [9, 4] is reversed"),
    (facts([0, float("inf")]), "facts[0].intervals[0]: expected a finite number"),
    (facts([0, True]), "facts[0].intervals[0][1]: expected a finite number, found true"),
    (facts([0, 10**400]), "facts[0].intervals[0][1]: expected a finite number"),
    (facts([0, 1e18]), "facts[0].intervals[0]: 1,000,000,000,000,000,000 frames from zero"),
    (facts(0, 4), "facts[0].intervals[0]: expected a list"),
    (
        facts(facts=[{"predicate": "on", "args": [], "interval": []}]),
        "facts[0]: 'intervals' is missing; is 'interval'",
    ),
    (
        facts(facts=[{"predicate": "on", "arg": ["red"], "intervals": []}]),
        "facts[0]: 'args' is missing; is 'arg'",
    ),
    ('{"format": "leonard-facts/1",\n "facts": [', "2:12: not valid JSON: the file ends too soon"),
    ('// mine\n{"facts": []}', "1:1: not valid JSON: it cannot hold comments"),
    ("```json\n{}\n```", "1:1: not valid JSON: remove the lines of ```"),
    (
        '{"format": "leonard-facts/1",\n "facts": ["a\0"]}',
        "2: this is not a text file: it holds a NUL",
    ),
    ("{}\n{}", "2:1: a second JSON document"),
    ("[" * 100_000, " the JSON is nested too deeply"),
    (" \n", " the file is empty"),
]


@pytest.mark.parametrize(("document", "message"), REFUSALS, ids=[text for _, text in REFUSALS])
def test_refusals(document, message, tmp_path):
    assert refusal(save(tmp_path / "a.json", document)).startswith(f"a.json:{message}")


def test_a_comma_too_many_is_named(tmp_path):
    path = save(tmp_path / "a.json", '{"facts": [1,]}')
    assert refusal(path).endswith("not valid JSON: remove the comma after the last item")
