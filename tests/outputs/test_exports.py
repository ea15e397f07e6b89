"""CSV, WebVTT and ELAN files, read back by other people's parsers."""

import csv
import html
import io
import json

import pympi
import pytest
import webvtt

import leonard
from leonard.logic import load_lexicon
from leonard.outputs.questions import Questions
from leonard.outputs.writers.eaf import write_eaf
from leonard.outputs.writers.events_csv import write_csv
from leonard.outputs.writers.events_json import write_json
from leonard.outputs.writers.paper import write_paper
from leonard.outputs.writers.text import write_text
from leonard.outputs.writers.vtt import write_vtt
from tests.inputs import scene

NAMES = ["<script>", "=1+1", 'a"b', "a,b", "x --> y", "&amp;", "]]>", "{y}", "@me", "杯 é"]


@pytest.fixture(scope="module")
def lexicon(tmp_path_factory):
    text = 'primitive lit(x).\nverb glow(x) "{x} glowed" := lit(x).\nverb idle := lit("nobody").\n'
    text += "verb fade(x) := lit(x) ; never lit(x).\n"
    return load_lexicon(str(scene.save(tmp_path_factory.mktemp("verbs") / "a.el", text)))


@pytest.fixture
def lit(lexicon, tmp_path):
    def recognize(intervals, **members):
        facts = [
            {"predicate": "lit", "args": [x], "intervals": [at]} for x, at in intervals.items()
        ]
        document = {"format": "leonard-facts/1", "fps": 10, "facts": facts, **members}
        return leonard.recognize(scene.save(tmp_path / "a.json", document), lexicon)

    return recognize


def rows(result):
    return list(csv.DictReader(io.StringIO(write_csv(result))))


def cues(result):
    return [(cue.start, cue.end, cue.text) for cue in webvtt.from_string(write_vtt(result))]


def elan(result, folder):
    return pympi.Eaf(str(scene.save(folder / "a.eaf", write_eaf(result))))


def tiers(result, folder):
    document = elan(result, folder)
    return {tier: document.get_annotation_data_for_tier(tier) for tier in document.get_tier_names()}


def test_an_instant_gets_a_frame_and_overlaps_get_a_tier(lit, tmp_path):
    result = lit({"a": [10, 37000], "b": [20, 30]})
    assert cues(result) == [
        ("00:00:01.000", "01:01:40.000", "a glowed"),
        ("00:00:02.000", "00:00:03.000", "b glowed"),
        ("00:00:03.000", "00:00:03.100", "fade(b)"),
        ("01:01:40.000", "01:01:40.100", "fade(a)"),
    ]
    assert tiers(result, tmp_path) == {
        "glow": [(1000, 3_700_000, "a glowed")],
        "glow-2": [(2000, 3000, "b glowed")],
        "idle": [],
        "fade": [(3000, 3100, "fade(b)"), (3_700_000, 3_700_100, "fade(a)")],
    }


def test_no_events_is_still_a_file(lit, tmp_path):
    result = lit({})
    assert (rows(result), cues(result)) == ([], [])
    assert write_csv(result).startswith("source,verb,start_seconds,")
    assert tiers(result, tmp_path) == {"glow": [], "idle": [], "fade": []}


@pytest.mark.parametrize("name", NAMES)
def test_names_stay_text(name, lit, tmp_path):
    result, sentence = lit({name: [0, 5]}), f"{name} glowed"
    guard = "'" if name[0] in "=@" else ""
    (row,) = (row for row in rows(result) if row["verb"] == "glow")
    assert (row["arg1"], row["sentence"]) == (guard + name, guard + sentence)
    assert html.unescape(cues(result)[0][2]) == sentence
    assert tiers(result, tmp_path)["glow"] == [(0, 500, sentence)]
    assert json.loads(write_json(result, Questions()))["events"][0]["args"] == [name]
    assert sentence in write_text(result, Questions())
    assert f"(GLOW {json.dumps(name, ensure_ascii=False)})@" in write_paper(result)


def test_a_line_break_in_a_name_starts_no_cue_or_row(lit):
    result = lit({"a\n\n00:00.000 --> 00:09.000\nb": [0, 5]})
    assert len(cues(result)) == len(rows(result)) == len(result.events) == 2
    assert len(write_text(result, Questions()).splitlines()) == 2


def test_names_cannot_inject_asp(tmp_path):
    document = scene.tracks_document()
    names = ['a"). :- . %', "\\", "X\n#script (python)", "_"]
    for item, name in zip(document["objects"], names, strict=True):
        item["name"] = name
    events = leonard.recognize(scene.save(tmp_path / "a.json", document)).events
    assert ("move", tuple(names)) in scene.handlings(events)


@pytest.mark.parametrize("beside", [False, True], ids=["movie", "tracks beside the movie"])
def test_times_are_the_frames_own_at_a_variable_rate(beside, tmp_path):
    stamps = [frame * 50 if frame < 20 else 1000 + (frame - 20) * 30 for frame in range(90)]
    movie = scene.write_movie(tmp_path / "a clip.mkv", milliseconds=stamps)
    if beside:
        result = leonard.recognize(scene.write_cvat(tmp_path), movie=movie)
    else:
        result = leonard.recognize(movie)
    (move,) = (event for event in result.events if event.verb == "move")
    start, end = (stamps[int(frame)] for frame in move.core)

    (row,) = (row for row in rows(result) if row["verb"] == "move")
    assert (float(row["start_seconds"]), float(row["end_seconds"])) == (start / 1000, end / 1000)
    shown = (f"00:00:{time / 1000:06.3f}" for time in (start, end))
    assert (*shown, move.sentence) in cues(result)
    assert tiers(result, tmp_path)["move"] == [(start, end, move.sentence)]
    assert elan(result, tmp_path).media_descriptors[0]["MEDIA_URL"] == movie.as_uri()
