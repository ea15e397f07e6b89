"""The result listings of the paper (Siskind, JAIR 15, 2001), from its primitives to its events."""

import json

import pytest

from leonard.logic import infer, load_lexicon
from tests.logic.helpers import FIGURES, figure

EXPECTED = json.loads((FIGURES / "expected.json").read_text())


def test_the_listings_are_all_here():
    assert len(EXPECTED) == 13
    assert sum(len(listing["events"]) for listing in EXPECTED) == 25


@pytest.mark.parametrize("listing", EXPECTED, ids=lambda listing: listing["file"])
def test_a_listing_gives_exactly_its_printed_events(listing):
    events = infer(load_lexicon("paper"), figure(listing["file"]))
    found = [(e.verb, list(e.args), list(e.start), list(e.end)) for e in events]
    printed = [(e["verb"], e["args"], e["start"], e["end"]) for e in listing["events"]]
    assert sorted(found) == sorted(printed)
