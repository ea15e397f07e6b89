"""What a run costs before it has anything to do."""

import json
import subprocess
from pathlib import Path

from bench.commands import Command, best_costs, leonard_asp, python
from bench.tables import print_table

HEAVY = ("av", "clingo", "cv2", "pulp", "sympy")
ONE_FACT = {
    "format": "leonard-facts/1",
    "fps": 30,
    "objects": [{"name": "red", "agent": False}, {"name": "green", "agent": False}],
    "facts": [{"predicate": "supports", "args": ["green", "red"], "intervals": [[0, 14]]}],
}


def heavy_imports(command: Command) -> list[str]:
    traced = [command[0], "-X", "importtime", *command[1:]]
    log = subprocess.run(traced, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}
    return [module for module in HEAVY if module in imported]


def start_up(scratch: Path, rounds: int) -> None:
    facts = scratch / "one_fact.json"
    facts.write_text(json.dumps(ONE_FACT), encoding="utf-8")
    commands = {
        "`leonard-asp --help`": leonard_asp("--help"),
        "`leonard-asp` on one fact": leonard_asp(facts),
        "Python alone": python("pass"),
        "Python importing NumPy": python("import numpy"),
        "Python importing OpenCV": python("import cv2"),
    }
    costs = best_costs(list(commands.values()), rounds)
    rows = (
        [title, f"{cost.seconds * 1000:.0f} ms", ", ".join(heavy_imports(command)) or "none"]
        for (title, command), cost in zip(commands.items(), costs, strict=True)
    )
    print_table(["Command", "Time", f"Imported, of {', '.join(HEAVY)}"], rows)
