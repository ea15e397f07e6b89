"""A real Dask scheduler and two worker processes, all started here on loopback."""

import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import distributed
import pytest

from leonard.batch.job import Job, Outcome
from tests.batch.faults import FaultyJob
from tests.cli.running import LIFT, contents, environment, posix_only, wait_until, write_pick_up
from tests.inputs import scene

LOOPBACK = "127.0.0.1"


@pytest.fixture
def cluster():
    with distributed.LocalCluster(
        n_workers=0, host=LOOPBACK, protocol="tcp", dashboard_address=f"{LOOPBACK}:0"
    ) as started:
        yield started


@pytest.fixture
def workers(cluster, tmp_path_factory):
    """By process id. They start in another folder, as those of a real cluster do."""
    words = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
    words += ["--no-nanny", "--nthreads", "1", "--host", LOOPBACK]
    words += ["--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0"]
    elsewhere = tmp_path_factory.mktemp("workers")
    processes = [subprocess.Popen(words, cwd=elsewhere, env=environment()) for _ in range(2)]
    try:
        wait_until(lambda: len(cluster.scheduler.workers) == 2)
        yield {process.pid: process for process in processes}
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_losing_a_worker_part_way_changes_no_result(leonard_asp, cluster, workers, monkeypatch):
    sources = [write_pick_up(f"{name}.csv", name) for name in ("stall_once", *"abcd")]
    sources += [scene.write_tracks(Path()), "gone.mp4"]
    mine = {
        "--lexicon": scene.save(Path("a.el"), LIFT),
        "--rules": scene.save(Path("a.lp"), ":- rigid(A, _, _), A = hand.\n"),
        "--settings": scene.save(Path("a.toml"), '[[object]]\ntrack = "green"\nname = "box"\n'),
    }
    words = *sources, "--format", "json", *(word for option in mine.items() for word in option)
    assert leonard_asp(*words, "--jobs", 1, "--output-dir", "serial").status == 1

    def end_the_stalled_worker():
        wait_until(lambda: Path("stall_once.pid").exists() and any(Path("out").glob("[!.]*")))
        for file in mine.values():  # they have travelled with the job
            file.unlink()
        workers[int(Path("stall_once.pid").read_text())].kill()

    monkeypatch.setattr("leonard.cli.loading.Job", FaultyJob)
    with ThreadPoolExecutor() as thread:
        ending = thread.submit(end_the_stalled_worker)
        run = leonard_asp(*words, "--scheduler", cluster.scheduler_address, "--output-dir", "out")
        ending.result()

    assert run.status == 1
    assert "error: gone.mp4: no such file or folder\n" in run.err
    assert run.err.count("was lost") == 1
    serial, clustered = contents("serial"), contents("out")
    del serial[".leonard-ledger"], clustered[".leonard-ledger"]
    assert (clustered, len(clustered)) == (serial, 6)
    assert b"stall_once was lifted off box" in clustered["stall_once.json"]


@posix_only
def test_an_input_that_dask_blames_for_anothers_crash_is_run_alone(
    leonard_asp, cluster, monkeypatch
):
    def attempt(_, source, folder):
        if source == "guilty.csv" or not Path(folder, "blamed").exists():
            if source != "guilty.csv":
                Path(folder, "blamed").touch()
            raise distributed.KilledWorker(source, SimpleNamespace(address="a worker"), 3)
        return Outcome("found\n")

    # A worker in this process, so that no real one has to die eight times.
    monkeypatch.setattr(Job, "attempt", attempt)
    worker = cluster.sync(
        lambda: distributed.Worker(
            cluster.scheduler_address, nthreads=1, host=LOOPBACK, dashboard_address=f"{LOOPBACK}:0"
        ).start()
    )
    run = leonard_asp("guilty.csv", "innocent.csv", "--scheduler", cluster.scheduler_address)
    cluster.sync(worker.close)
    assert (run.status, run.out) == (1, "==> innocent.csv <==\nfound\n")
    assert "error: guilty.csv: every worker that ran it crashed\n" in run.err


def test_a_scheduler_that_goes_away_is_an_error(leonard_asp, cluster, monkeypatch):
    monkeypatch.setattr("leonard.batch.cluster.CONNECT_SECONDS", 2)
    address = cluster.scheduler_address

    def close_once_the_job_is_there():
        wait_until(lambda: cluster.scheduler.tasks)
        cluster.close()

    with ThreadPoolExecutor() as thread:
        thread.submit(close_once_the_job_is_there)
        status, out, err = leonard_asp(write_pick_up("a.csv"), "--scheduler", address)
    assert (status, out) == (1, "")
    assert f"{address} has no workers yet" in err
    assert "error: a.csv: the cluster failed" in err


def test_a_scheduler_that_does_not_answer(leonard_asp, monkeypatch):
    monkeypatch.setattr("leonard.batch.cluster.CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind((LOOPBACK, 0))
        address = f"tcp://{LOOPBACK}:{deaf.getsockname()[1]}"
        run = leonard_asp(write_pick_up("a.csv"), "--scheduler", address)
    assert run.status == 1
    assert run.err.startswith(f"error: {address}: cannot reach a Dask scheduler")


def test_without_dask_the_error_says_how_to_get_it(leonard_asp, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    run = leonard_asp(write_pick_up("a.csv"), "--scheduler", "unused")
    assert run == (1, "", "error: --scheduler needs Dask: pip install 'leonard-asp[dask]'\n")
