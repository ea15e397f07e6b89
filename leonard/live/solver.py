"""Solve the theory again and again, in bounded memory.

clingo never frees a symbol, and each reading makes new ones. So after a while the work moves to
another process, and then to a new one. `multiprocessing` would run the user's script again in each.
"""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from leonard.common.errors import LeonardError, TheoryError
from leonard.reconstruction import Reconstruction, Theory, reconstruct
from leonard.values.events import Event
from leonard.values.facts import Facts
from leonard_vision.tracks import Tracks

READINGS = 120  # for each process
WARMING = 10  # of those, during which the next process starts


@dataclass
class _Session:
    _latest: Reconstruction | None = None

    def solve(self, *arguments: Any) -> tuple[Facts, tuple[str, ...]]:
        self._latest = reconstruct(*arguments)
        return self._latest.facts, self._latest.warnings

    def confidence(self, event: Event) -> float:
        assert self._latest
        return self._latest.appraise(event, runner_up=False).confidence


class Solver:
    def __init__(self, theory: Theory, friction: float | None) -> None:
        self._theory, self._friction = theory, friction
        self._own, self._readings = _Session(), 0
        self._process: subprocess.Popen[bytes] | None = None
        self._next: subprocess.Popen[bytes] | None = None

    def solve(self, tracks: Tracks) -> tuple[Facts, tuple[str, ...]]:
        """Their facts, and any warnings."""
        self._readings += 1
        if self._readings % READINGS == 0:
            _end(self._process)
            self._process, self._next = self._next, None
        if self._readings % READINGS == READINGS - WARMING:
            self._next = subprocess.Popen(
                [sys.executable, "-P", "-c", f"import {__name__} as solver; solver.serve()"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                # Out of reach of Ctrl-C, after which the pending events are still to be solved.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        facts, warnings = self._call("solve", tracks, self._theory, self._friction)
        return facts, warnings

    def confidence(self, event: Event) -> float:
        """Of an event of the tracks that were solved last."""
        return float(self._call("confidence", event))

    def close(self) -> None:
        _end(self._process)
        _end(self._next)

    def _call(self, method: str, *arguments: object) -> Any:
        if not (self._process and self._process.stdin and self._process.stdout):
            return getattr(self._own, method)(*arguments)
        try:
            pickle.dump((method, arguments), self._process.stdin)
            self._process.stdin.flush()
            answer = pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise TheoryError("the process that solves the theory has died") from None
        if isinstance(answer, LeonardError):
            raise answer
        return answer


def _end(process: subprocess.Popen[bytes] | None) -> None:
    if process:
        with suppress(OSError), process:
            process.kill()


def serve() -> None:
    """Until standard input is closed, as it is if the program that asks is killed."""
    session, answers = _Session(), sys.stdout.buffer
    sys.stdout = sys.stderr
    with suppress(EOFError, BrokenPipeError):
        while True:
            method, arguments = pickle.load(sys.stdin.buffer)
            try:
                answer = getattr(session, method)(*arguments)
            except LeonardError as failure:
                answer = failure
            pickle.dump(answer, answers)
            answers.flush()
