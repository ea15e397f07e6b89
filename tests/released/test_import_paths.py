"""Every name that a release listed in `__all__` is still where it was."""

import pickle
import subprocess
import sys
from importlib import import_module

import pytest

import leonard

ERRORS = "InputError LeonardError LexiconError LimitError OutputError TheoryError"
RELEASED = {
    "leonard": f"Event Facts Result Tracks recognize {ERRORS}",
    "leonard.cli": "main",
    "leonard.formats": "",
    "leonard.intervals": "RELATIONS Interval IntervalSet SpanningInterval",
    "leonard.intervals.laws": "Verdict check_intervals check_spans composition_table report_laws",
    "leonard.learning.labels": "Clip read_clips",
    "leonard.logic": "Explanation Lexicon Nest explain infer load_lexicon nest parse_lexicon "
    "why_not",
    "leonard.reconstruction": "Reconstruction Theory load_theory reconstruct",
    "leonard.report": "write_overlay write_report",
    # Where the public names were defined, which is what pickles and tracebacks show.
    "leonard.errors": ERRORS,
    "leonard.events": "Event",
    "leonard.facts": "Facts Object",
    "leonard.limits": "MAX_OBJECTS",
    "leonard.models": "Appraisal Joint Model Support",
    "leonard.pipeline": "recognize",
    "leonard.result": "Result",
    "leonard_vision.tracks": "Track Tracks",
}


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_path_has_its_names(path):
    module = import_module(path)
    for name in RELEASED[path].split():
        assert getattr(module, name) is getattr(leonard, name, getattr(module, name))


def test_a_pickle_that_names_an_earlier_path_loads():
    assert pickle.loads(b"cleonard.facts\nFacts\n.") is leonard.Facts


@pytest.mark.parametrize(
    "program",
    [
        "import leonard; assert leonard.errors.InputError is leonard.InputError",
        "from leonard_vision.tracks import Tracks; import sys; assert 'leonard' not in sys.modules;"
        "assert Tracks.from_boxes([{'cup': (0, 0, 9, 9)}]).objects[0].name == 'cup'",
    ],
)
def test_a_program_needs_no_other_import(program):
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
