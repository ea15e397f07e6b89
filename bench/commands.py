"""Time whole commands, start-up included."""

import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

# A child's peak memory counts its parent's at the fork, so a small parent is put in between.
_STOPWATCH = """
import resource, subprocess, sys, time
began = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)
"""
_BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class CommandError(Exception):
    """A command failed, so its time would mean nothing."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s"


def python(code: str, *arguments: str | Path) -> Command:
    return [sys.executable, "-c", code, *arguments]


def leonard_asp(*arguments: str | Path) -> Command:
    """What the installed command runs, whether or not it is on the PATH."""
    return python("import sys, leonard.cli; sys.exit(leonard.cli.main())", *arguments)


def output_of(command: Command) -> str:
    run = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if run.returncode:
        raise CommandError(run.stderr.strip() or f"a command ended with status {run.returncode}")
    return run.stdout


def cost_of(command: Command) -> Cost:
    seconds, peak = output_of(python(_STOPWATCH, *command)).split()
    return Cost(float(seconds), int(peak) * _BYTES_PER_RSS_UNIT / 1e6)


def best_costs(commands: Sequence[Command], rounds: int) -> list[Cost]:
    """The fastest run of each. They take turns, so that a busy spell slows them all alike."""
    runs = [[cost_of(command) for command in commands] for _ in range(rounds)]
    return [min(costs, key=lambda cost: cost.seconds) for costs in zip(*runs, strict=True)]
