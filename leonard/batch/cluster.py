"""Inputs on an existing Dask cluster, whose workers can read them under the same paths."""

import logging
import os
from collections.abc import Generator, Iterator, Mapping
from dataclasses import replace
from typing import Any

from leonard.batch.job import Input, Job, Outcome
from leonard.batch.listener import Listener
from leonard.common.errors import LeonardError

CONNECT_SECONDS = 10


def run_on_cluster(
    job: Job, sources: Mapping[int, Input], address: str, listener: Listener
) -> Generator[tuple[int, Outcome], None, None]:
    """Each input's index and outcome, as they finish. Dask reruns the input of a lost worker."""
    try:
        import distributed
    except ImportError:
        raise LeonardError("--scheduler needs Dask: pip install 'leonard-asp[dask]'") from None

    if job.input_options.movie:
        job = replace(
            job, input_options=replace(job.input_options, movie=job.input_options.movie.absolute())
        )
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # we report each failure ourselves
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as failure:
        raise LeonardError(f"cannot reach a Dask scheduler: {failure}", address) from None
    with client:
        before = set(client.nthreads())
        if not before:
            listener.warning(f"{address} has no workers yet; waiting for one")
        yield from _run_all(client, job, sources)
        if client.status == "running":
            for worker in sorted(before - set(client.nthreads())):
                listener.warning(f"the worker at {worker} was lost; its inputs went to others")


def _run_all(client: Any, job: Job, sources: Mapping[int, Input]) -> Iterator[tuple[int, Outcome]]:
    from distributed import as_completed

    def submit(index: int) -> Any:
        return client.submit(
            job.only_for(sources[index]).attempt, sources[index], os.getcwd(), pure=False
        )

    indices = {submit(index): index for index in sources}
    suspects = []
    for future in as_completed(indices, loop=client.loop):
        index = indices.pop(future)
        if outcome := _outcome(future, sources[index]):
            yield index, outcome
        else:
            suspects.append(index)
        future.release()
    # Dask blames a crash on every input that the worker held. Running each alone finds the culprit.
    for index in suspects:
        outcome = _outcome(submit(index), sources[index]) if len(suspects) > 1 else None
        yield index, outcome or Outcome(error=f"{sources[index]}: every worker that ran it crashed")


def _outcome(future: Any, source: Input) -> Outcome | None:
    """None if Dask gave the input up, because too many workers died with it."""
    from distributed import KilledWorker

    try:
        outcome: Outcome = future.result()
    except KilledWorker:
        return None
    except Exception as failure:  # a lost scheduler, or a worker without this program
        return Outcome(error=f"{source}: the cluster failed: {type(failure).__name__}: {failure}")
    return outcome
