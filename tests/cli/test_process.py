"""What shows only in a process of its own: imports, signals, pipes and terminals."""

import os
import re
import signal
import subprocess
from contextlib import suppress

import pytest

from leonard.logic import infer
from tests.cli.running import COMMAND, contents, environment, posix_only, wait_until, write_pick_up
from tests.inputs import scene

HEAVY = {"av", "clingo", "cv2", "dask", "highspy", "PIL", "pulp", "shapely", "sympy", "tqdm"}
BY_COLOUR = "--features", "colour"


@pytest.fixture(scope="module")
def movie(tmp_path_factory):
    return scene.write_movie(tmp_path_factory.mktemp("movie") / "clip.mp4")


def imported(*words):
    more = environment(PYTHONPROFILEIMPORTTIME="1")
    run = subprocess.run([*COMMAND, *words], env=more, capture_output=True, text=True, check=True)
    return set(re.findall(r"\| +(\w+)", run.stderr))


def test_a_run_imports_only_what_it_needs(tmp_path, movie):
    assert imported("--help") & {*HEAVY, "numpy", "leonard"} == {"leonard"}
    assert imported(write_pick_up(tmp_path / "a.csv"), "--explain") & HEAVY == set()
    optional = {"av", "dask", "onnxruntime", "PIL", "sympy", "tqdm"}
    assert imported(movie, *BY_COLOUR) & optional == {"av", "onnxruntime"}


@pytest.mark.parametrize(
    ("number", "copies"), [(signal.SIGINT, 1), (signal.SIGTERM, 1), (signal.SIGINT, 20)]
)
@posix_only
def test_an_interruption_is_quiet_and_leaves_nothing(number, copies, tmp_path, movie):
    sources = (
        [movie] if copies == 1 else [write_pick_up(movie.with_name("a.csv")), *[movie] * copies]
    )
    words = [*COMMAND, *sources, "--jobs", "2", "-o", tmp_path / "out.txt"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, start_new_session=True) as process:
        # One input is stopped once its draft is there, and many once a result is in it.
        wait_until(lambda: any(data or copies == 1 for data in contents(tmp_path).values()))
        os.killpg(process.pid, number)
        # Workers share the pipe, so its end shows that they have gone too.
        assert process.communicate(timeout=60) == (None, b"")
    assert (process.returncode, contents(tmp_path)) == (128 + number, {})


@pytest.mark.parametrize("instead", [None, ImportError])
def test_an_interruption_that_a_library_swallows(instead, leonard_asp, monkeypatch):
    def careless_infer(*arguments):
        with suppress(BaseException):
            signal.raise_signal(signal.SIGTERM)
        if instead:
            raise instead
        return infer(*arguments)

    monkeypatch.setattr("leonard.pipeline.infer", careless_infer)
    assert leonard_asp(write_pick_up("a.csv"), "-o", "out.txt") == (128 + signal.SIGTERM, "", "")
    assert [*contents(".")] == ["a.csv"]


@posix_only
def test_a_closed_pipe_is_quiet(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    words = [*COMMAND, write_pick_up(tmp_path / "a.csv")]
    run = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (run.returncode, run.stderr) == (128 + signal.SIGPIPE, b"")


def test_a_terminal_that_cannot_show_a_name_gets_it_spelt_out(tmp_path):
    words = [*COMMAND, write_pick_up(tmp_path / "a.csv", "杯")]
    run = subprocess.run(words, env=environment(PYTHONIOENCODING="cp1252"), capture_output=True)
    assert run.stdout.startswith(rb"hand picked \u676f up")


@pytest.mark.parametrize(("copies", "bar"), [(1, rb"\d+/90 .* frames"), (2, rb"[12]/2 .* inputs")])
@posix_only
def test_one_progress_bar_on_a_terminal(copies, bar, movie):
    import termios

    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    sources = movie, write_pick_up(movie.with_name("a.csv"))
    words = [*COMMAND, *sources[:copies], *BY_COLOUR, "--jobs", "1"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # how Linux says that the terminal has closed
            while chunk := os.read(ours, 4096):
                shown += chunk
        assert b"hand moved red" in process.stdout.read()
    os.close(ours)
    assert re.search(bar, shown)
    assert (b"frames" in shown) != (b"inputs" in shown)
    assert b"\n" not in shown
