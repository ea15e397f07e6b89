"""Facts files to time inference on."""

import json
import random
from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path

Atom = tuple[str, tuple[str, ...]]

VERB = "primitive s. primitive a. verb lift := (s and never a) ; (s and a) ; (a and never s)."

_CYCLE = 60
_FRAMES_A_MOVE = 40
_TALLEST_TOWER = 4


def write_cycles(path: Path, frames: int) -> Path:
    """In every cycle, `s` is false in frames [20,40) and `a` true in [15,45)."""
    starts = range(0, frames + _CYCLE, _CYCLE)
    stretches = {
        "s": [(max(start - 20, 0), min(start + 20, frames)) for start in starts],
        "a": [(start + 15, min(start + 45, frames)) for start in starts],
    }
    _write(
        path, {(name, ()): [(a, b) for a, b in rows if a < b] for name, rows in stretches.items()}
    )
    return path


def write_workshop(path: Path, objects: int, moves: int) -> Counter[Atom]:
    """A hand moves blocks between towers and the table. Returns its pick-ups and put-downs."""
    chance = random.Random(0)
    towers = [[f"block_{number}"] for number in range(objects - 2)]
    resting = {tower[0]: ("table", 0) for tower in towers}
    end = (moves + 1) * _FRAMES_A_MOVE
    facts: dict[Atom, list[tuple[int, int]]] = defaultdict(list)
    staged: Counter[Atom] = Counter()

    def stop_resting(block: str, frame: int) -> str:
        under, since = resting[block]
        facts["supports", (under, block)].append((since, frame))
        facts["contacts", (under, block)].append((since, frame))
        facts["rests_on", (block, under)].append((since, frame))
        return under

    for grasp in range(_FRAMES_A_MOVE // 2, moves * _FRAMES_A_MOVE, _FRAMES_A_MOVE):
        lift, land, release = grasp + 5, grasp + 20, grasp + 25
        block = chance.choice(towers).pop()
        towers = [tower for tower in towers if tower]
        target = chance.choice([tower for tower in towers if len(tower) < _TALLEST_TOWER] or [[]])
        if not target or chance.random() < 0.3:
            towers.append(target := [])
        staged["pick_up", ("hand", block, stop_resting(block, lift))] += 1
        resting[block] = target[-1] if target else "table", land
        staged["put_down", ("hand", block, resting[block][0])] += 1
        target.append(block)
        facts["attached", ("hand", block)].append((grasp, release))
        facts["supports", ("hand", block)].append((lift, land))
        facts["moves", ("hand", block)].append((lift, land))
    for block in resting:
        stop_resting(block, end)
        facts["supported", (block,)].append((0, end))
    _write(path, facts)
    return staged


def _write(path: Path, facts: Mapping[Atom, list[tuple[int, int]]]) -> None:
    names = sorted({name for _, args in facts for name in args})
    document = {
        "format": "leonard-facts/1",
        "fps": 30,
        "objects": [{"name": name, "agent": name == "hand"} for name in names],
        "facts": [
            {"predicate": predicate, "args": args, "intervals": intervals}
            for (predicate, args), intervals in facts.items()
        ],
    }
    path.write_text(json.dumps(document), encoding="utf-8")
