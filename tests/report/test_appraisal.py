"""The theory's confidence in an event, and its reasons, reach every output."""

from dataclasses import asdict, replace
from pathlib import Path

import numpy as np
import pytest

import leonard
from leonard.outputs.reasons import appraisal_lines
from leonard.values.models import Appraisal
from leonard.values.tracks_json import write_tracks
from tests.report import scenes


@pytest.fixture(scope="module")
def cued(drawn):
    """The block looks carried, but only just."""
    frames = np.arange(scenes.FRAMES)
    cues = {
        "object": 0.6,
        "carried": np.where((frames > 30) & (frames < 80), 0.7, 0.05),
        "lifting": np.where(frames == 31, 0.8, 0.01),
        "landing": np.where(frames == 80, 0.8, 0.01),
    }
    objects = [replace(t, evidence=cues) if t.name == "red" else t for t in drawn.tracks.objects]
    return leonard.recognize(replace(drawn.tracks, objects=tuple(objects)))


def test_confidence_is_the_theorys_and_can_be_a_threshold(cued):
    confidences = [event.confidence for event in cued.events]
    assert confidences == [cued.reconstruction.appraise(e).confidence for e in cued.events]
    assert 0 < min(confidences) < max(confidences) < 1
    sure = leonard.recognize(cued.tracks, min_confidence=max(confidences)).events
    assert sure == tuple(e for e in cued.events if e.confidence == max(confidences))
    of_facts = leonard.recognize(cued.facts).events
    assert (of_facts, {event.confidence for event in of_facts}) == (cued.events, {1})


def test_the_reasons_are_in_text_json_and_the_report(cued, leonard_asp, show):
    appraisal = cued.reconstruction.appraise(cued.events[0])
    Path("a.json").write_text(write_tracks(cued.tracks))
    (document,) = leonard_asp("a.json", "--explain", "--format", "json").documents
    wanted = asdict(appraisal) | {"evidence": list(appraisal.evidence)}
    assert document["events"][0]["why_this_model"] == wanted
    runner_up = f" likely: {appraisal.runner_up}"
    page = show(cued)
    for text in leonard_asp("a.json", "--explain").out, page.inner_text("#appraisal"):
        assert all(words in text for words in ("Why this model", runner_up, *appraisal.evidence))


@pytest.mark.parametrize(
    ("cost", "words"),
    [
        (0, "about as likely"),
        (16_220, "5.1 times less likely"),
        (30_000, "20 times less likely"),
        (10**9, "over 1,000 times less likely"),
    ],
)
def test_the_runner_up_is_told_in_odds(cost, words):
    assert appraisal_lines(Appraisal(0.9, (), "red stays.", cost)) == [
        f"Runner-up, {words}: red stays."
    ]


def test_the_notebook_marks_doubt(drawn):
    result = leonard.recognize(drawn.facts)
    assert "doubtful" not in result._repr_html_()
    result.events[0].confidence = 0.5
    assert "(doubtful, 50%)" in result._repr_html_()
