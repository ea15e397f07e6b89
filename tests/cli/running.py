"""Small inputs, and ways to run the command and see what it left."""

import json
import os
import sys
import time
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "leonard"]
posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals, pipes or permissions")
LIFT = """
primitive supports(x, y).
verb lift(y, z) "{y} was lifted off {z}" := z != "hand" and (supports(z, y) ; supports("hand", y)).
"""


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def documents(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def events(self):
        assert self.status == 0, self.err
        (document,) = self.documents
        return [(event["verb"], *event["args"]) for event in document["events"]]


def write_pick_up(path, thing="red"):
    """Facts in which a hand takes the thing from green in frames 9 to 17."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(
        "predicate,start,end,arg1,arg2\n"
        f"supports,0,17,green,{thing}\nsupports,17,46,hand,{thing}\nattached,9,46,hand,{thing}\n",
        "utf-8",
    )
    return path


def contents(folder):
    """Every file, hidden ones too, with its bytes; and every folder."""
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in Path(folder).rglob("*")
    }


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def environment(**more):
    return os.environ | {"PYTHONPATH": str(ROOT)} | more
