import pytest

from leonard.cli import main
from tests.cli.running import Run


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
