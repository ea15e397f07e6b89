import doctest
import io
import sys
from xml.etree import ElementTree

import pandas as pd
import pytest

import leonard
from leonard.logic import parse_lexicon
from leonard.outputs.writers.events_csv import write_csv
from tests.cli.running import ROOT

MOVE = leonard.recognize(ROOT / "tests/logic/figures/figure_23.json")


def result_of(name, count):
    starts = range(0, 10 * count, 10)
    table = {"predicate": ["p"] * count, "start": starts, "end": [n + 5 for n in starts]}
    facts = leonard.Facts.from_table(table | {"arg1": [name] * count})
    return leonard.recognize(facts, parse_lexicon('primitive p(x). verb v(x) "<i>{x}" := p(x).'))


def test_the_data_frame_is_the_csv_format_and_the_confidence():
    written = pd.read_csv(io.StringIO(write_csv(MOVE))).assign(confidence=1.0)
    pd.testing.assert_frame_equal(MOVE.to_dataframe().fillna(""), written.fillna(""), False)
    assert list(result_of("a", 0).to_dataframe().columns) == [*written.columns[:8], "confidence"]


def test_only_the_data_frame_needs_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        result_of("a", 1).to_dataframe()


def test_the_timeline_keeps_names_as_text():
    name = '"><script>alert(1)</script>&'
    page = ElementTree.fromstring(result_of(name, 2)._repr_html_())
    assert {node.tag for node in page.iter()} == {"div", "table", "tr", "th", "td", "span"}
    rows = page.findall(".//tr[@title]")
    assert [(row.get("title"), row[0].text) for row in rows] == [(f"v({name})", f"<i>{name}")] * 2
    assert "margin-left:66.67%;width:33.33%" in rows[1][2][0][0].get("style")


def test_the_timeline_says_what_it_leaves_out():
    assert "50 more" in result_of("a", 150)._repr_html_()
    assert "no events" in result_of("a", 0)._repr_html_()


def test_the_manual_gives_what_it_shows():
    failed, attempted = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False)
    assert attempted > failed == 0
