"""Inputs on local processes.

The standard library's pools give up, or hang, when a worker dies. Here each worker has one input
at a time, so a death is charged to that input alone.
"""

import multiprocessing
import os
import signal
from collections import Counter, deque
from collections.abc import Generator, Mapping
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any, Protocol, TypeVar

from leonard.batch.job import Outcome
from leonard.batch.listener import Listener

TRIES = 2
"""A worker may be killed for another's use of memory, so its input gets a second chance."""


_Source = TypeVar("_Source", contravariant=True)


class Task(Protocol[_Source]):
    """What is done to each input. Both must pickle, and an input's text is its name."""

    def attempt(self, source: _Source, /) -> Outcome: ...


def run_locally(
    job: Task[_Source], sources: Mapping[int, _Source], jobs: int | None, listener: Listener
) -> Generator[tuple[int, Outcome], None, None]:
    """Each input's index and outcome, as they finish. One worker is this process itself."""
    count = min(jobs or available_cores(), len(sources))
    if count > 1:
        return run_on_workers(job, sources, count, listener)
    return ((index, job.attempt(source)) for index, source in sources.items())


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Worker:
    def __init__(self, job: Task[Any]) -> None:
        # Forking is not safe once NumPy, OpenCV or the progress bar has started a thread.
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(job, theirs), daemon=True)
        # Ctrl-C reaches the whole process group. A child inherits being deaf to it, from its start.
        listening = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            self.process.start()
        finally:
            signal.signal(signal.SIGINT, listening)
        theirs.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def run_on_workers(
    job: Task[_Source], sources: Mapping[int, _Source], count: int, listener: Listener
) -> Generator[tuple[int, Outcome], None, None]:
    """Each input's index and outcome, as they finish."""
    waiting = deque(sources)
    tries: Counter[int] = Counter()
    idle: list[_Worker] = []
    busy: dict[_Worker, int] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < count:
                worker = idle.pop() if idle else _Worker(job)
                busy[worker] = waiting.popleft()
                with suppress(OSError):  # a dead worker is noticed below
                    worker.connection.send(sources[busy[worker]])
            ready = wait([worker.connection for worker in busy])
            for worker in [worker for worker in busy if worker.connection in ready]:
                index, outcome = busy[worker], _receive(worker)
                del busy[worker]
                tries[index] += 1
                if outcome:
                    idle.append(worker)
                    yield index, outcome
                elif tries[index] < TRIES:
                    waiting.append(index)
                    listener.warning(f"{sources[index]}: {_death(worker)}; trying it again")
                else:
                    yield index, Outcome(error=f"{sources[index]}: {_death(worker)}, {TRIES} times")
    finally:
        for worker in (*idle, *busy):
            worker.stop()


def _receive(worker: _Worker) -> Outcome | None:
    try:
        outcome: Outcome = worker.connection.recv()
    except (EOFError, OSError):
        worker.stop()
        return None
    return outcome


def _death(worker: _Worker) -> str:
    status = worker.process.exitcode or 0
    how = f"signal {-status}" if status < 0 else f"exit status {status}"
    return f"its worker crashed ({how})"


def _serve(job: Task[Any], connection: Connection) -> None:
    with suppress(EOFError, OSError):  # the parent has gone
        while True:
            connection.send(job.attempt(connection.recv()))
