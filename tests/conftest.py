"""Settings and fixtures for all the tests."""

import os
import shutil
import signal

import pytest

from leonard.cli import main
from tests.cli.running import Run
from tests.report.browsers import BROWSERS, PATIENCE_MILLISECONDS

# A shell's background job ignores Ctrl-C, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)
# As the command does. On small matrices, the threads of OpenBLAS mostly wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture
def leonard_asp(tmp_path, monkeypatch, capsys):
    """The command, run in this process and in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as ending:
            status = ending.code
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("no Chromium on the PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_MILLISECONDS)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path)
        yield launched
        launched.close()


@pytest.fixture(autouse=True)
def usual_scheduling():
    """As root, the AV1 encoder makes its caller real-time. A browser that inherits that hangs."""
    yield
    if hasattr(os, "sched_getscheduler") and os.sched_getscheduler(0) == os.SCHED_FIFO:
        os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))
