"""A signal ends the command while clingo grounds."""

import signal
import subprocess
import sys
import time

import pytest

from tests.cli.running import ROOT, environment, posix_only

# It takes hours and makes no rule, so clingo never calls back into Python.
ENDLESS = "n(1..2000). :- n(A), n(B), n(C), n(D), A + B + C + D < A * 0."

ANNOUNCING_COMMAND = """
import sys, clingo
from leonard.cli import main
ground = clingo.Control.ground
clingo.Control.ground = lambda *given: (print("grounding", flush=True), ground(*given))
sys.exit(main())
"""


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@posix_only
def test_a_signal_ends_grounding(number, tmp_path):
    rules = tmp_path / "mine.lp"
    rules.write_text(ENDLESS, "utf-8")
    tracks = ROOT / "examples" / "hinge" / "tracks.json"
    words = [sys.executable, "-c", ANNOUNCING_COMMAND, tracks, "--rules", rules]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(words, env=environment(), **pipes) as process:
        try:
            assert process.stdout.readline() == b"grounding\n"
            time.sleep(0.3)  # past the rules that do call back
            process.send_signal(number)
            assert process.communicate(timeout=10) == (b"", b"")
        finally:
            process.kill()
    assert process.returncode == 128 + number
